using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Mslp.Networks;

namespace Mslp.Server.Storage;

/// <summary>
/// An audit's result as bytes, without its plots. The members' names are the program's own, so only the build that wrote it may read it.
/// </summary>
internal static class AuditJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters =
        {
            new InstantConverter(),
            new Proxy<Complex, (double, double)>(value => (value.Real, value.Imaginary), parts => new(parts.Item1, parts.Item2)),
            new Proxy<TimeTable, (Instant Start, long Ticks, int Rows, int Columns, double[] Values)>(
                table => (table.Start, table.Step.BclCompatibleTicks, table.Rows, table.Columns,
                    [.. Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray())]),
                table => new(table.Start, Duration.FromTicks(table.Ticks), table.Rows, table.Columns, table.Values)),
        },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { NameChanges } },
    };

    public static byte[] Write(AuditResult result) => Blob.Write(writer =>
    {
        using var packed = new DeflateStream(writer.BaseStream, CompressionLevel.Fastest, leaveOpen: true);
        JsonSerializer.Serialize(packed, WithoutPlots(result), Options);
    });

    public static AuditResult Read(byte[] data)
    {
        using var reader = Blob.Open(data);
        using var packed = new DeflateStream(reader.BaseStream, CompressionMode.Decompress);
        return JsonSerializer.Deserialize<AuditResult>(packed, Options)!;
    }

    public static AuditResult WithoutPlots(AuditResult result) =>
        result with { Findings = [.. result.Findings.Select(finding => finding with { Plot = null })] };

    private static void NameChanges(JsonTypeInfo type)
    {
        if (type.Type == typeof(NetworkChange))
        {
            type.PolymorphismOptions = new();
            foreach (var kind in type.Type.Assembly.GetExportedTypes().Where(kind => kind.IsSubclassOf(type.Type) && !kind.IsAbstract))
            {
                type.PolymorphismOptions.DerivedTypes.Add(new(kind, kind.Name));
            }
        }
    }

    private sealed class Proxy<T, TWritten>(Func<T, TWritten> write, Func<TWritten, T> read) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            read(JsonSerializer.Deserialize<TWritten>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, write(value), options);
    }
}
