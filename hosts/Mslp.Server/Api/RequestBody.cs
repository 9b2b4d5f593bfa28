using System.IO.Compression;
using Microsoft.AspNetCore.Http.Features;

namespace Mslp.Server.Api;

/// <summary>Reads a body up to its route's limit. A gzipped body is held to the limit once unpacked.</summary>
internal static class RequestBody
{
    public static async Task<byte[]> Read(HttpContext context, int mostMb, string option)
    {
        using var bytes = new MemoryStream();
        await CopyTo(bytes, context, mostMb, option);
        return bytes.ToArray();
    }

    public static async Task CopyTo(Stream target, HttpContext context, int mostMb, string option)
    {
        var most = (long)mostMb << 20;

        // Kestrel's own limit drops the connection, and a client that is still sending then never reads the 413.
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        var encoding = context.Request.Headers.ContentEncoding.ToString().ToLowerInvariant();
        await using var unpacked = encoding switch
        {
            "" or "identity" => null,
            "gzip" => new GZipStream(context.Request.Body, CompressionMode.Decompress, leaveOpen: true),
            _ => throw new Refusal(StatusCodes.Status415UnsupportedMediaType, "The only Content-Encoding that is read is gzip."),
        };

        var buffer = new byte[1 << 14];
        try
        {
            for (var total = 0L; total <= most && !(context.Request.ContentLength > most);)
            {
                var count = await (unpacked ?? context.Request.Body).ReadAsync(buffer, context.RequestAborted);
                if (count == 0)
                {
                    return;
                }

                total += count;
                await target.WriteAsync(buffer.AsMemory(0, count));
            }
        }
        catch (InvalidDataException)
        {
            throw new BadInputException("The body is cut short or damaged, or is not gzip as its Content-Encoding says.");
        }

        throw new Refusal(
            StatusCodes.Status413PayloadTooLarge, $"This body may have {mostMb} MiB{(option.Length == 0 ? "" : $" ({option})")}.");
    }
}
