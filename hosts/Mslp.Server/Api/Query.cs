using Microsoft.AspNetCore.Http.Extensions;
using NodaTime.Text;

namespace Mslp.Server.Api;

/// <summary>One page of a list.</summary>
/// <param name="Next">The path and query of the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>Reads the parameters that several routes share.</summary>
internal static class Query
{
    public const int LargestPage = 1000;

    private static readonly ImmutableArray<OffsetDateTimePattern> TimePatterns =
    [
        OffsetDateTimePattern.ExtendedIso,
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu'-'MM'-'dd'T'HH':'mmo<G>"),
    ];

    /// <summary>The span from <c>from</c> up to <c>to</c>, open where one is not given.</summary>
    public static (Instant From, Instant To) Span(string? from, string? to)
    {
        var span = (From: Time(from, "from") ?? Instant.FromUtc(1, 1, 1, 0, 0), To: Time(to, "to") ?? Instant.FromUtc(9999, 1, 1, 0, 0));
        return span.From <= span.To ? span : throw new BadInputException("\"to\" is before \"from\".");
    }

    public static Instant? Time(string? text, string name)
    {
        if (string.IsNullOrEmpty(text))
        {
            return null;
        }

        // A plus sign that was not escaped arrives as a space.
        var written = text.Length == "2025-12-13".Length ? $"{text}T00:00Z" : text.Replace(' ', '+');
        return TimePatterns.Select(pattern => pattern.Parse(written))
            .FirstOrDefault(result => result is { Success: true, Value.Year: > 1 and < 9999 })?.Value.ToInstant()
            ?? throw new BadInputException(
                $"\"{name}\" is {Quoted.Text(text)}; expected a time with its offset, such as 2025-12-13T00:15:00Z, or a date in UTC.");
    }

    public static int Limit(int? limit, int usual) =>
        limit is null or (>= 1 and <= LargestPage)
            ? limit ?? usual
            : throw new BadInputException($"\"limit\" must be from 1 to {LargestPage}.");

    /// <summary>Makes a page of a list that is counted by <c>offset</c>.</summary>
    public static async Task<Page<T>> Paged<T>(HttpRequest request, int? offset, int? limit, Func<int, int, Task<IEnumerable<T>>> read)
    {
        var skipped = offset is < 0 ? throw new BadInputException("\"offset\" must not be negative.") : offset ?? 0;
        var size = Limit(limit, 100);
        List<T> items = [.. await read(skipped, size + 1)];
        return new Page<T>([.. items.Take(size)], items.Count > size ? Link(request, "offset", $"{skipped + size}") : null);
    }

    /// <summary>This request with one parameter changed.</summary>
    public static string Link(HttpRequest request, string name, string value) =>
        request.PathBase + request.Path
            + new QueryBuilder(request.Query.Where(pair => pair.Key != name)) { { name, value } }.ToQueryString();

    public static bool WantsCsv(HttpRequest request) =>
        request.GetTypedHeaders().Accept.OrderByDescending(type => type.Quality ?? 1)
            .Select(type => type.MediaType.Value?.ToLowerInvariant())
            .FirstOrDefault(type => type is "text/csv" or "application/json") == "text/csv";
}
