using System.Text;
using System.Text.Json;

namespace Mslp.Server.Rows;

/// <summary>
/// Rows sent as JSON objects whose members are a table's columns: an array of them, one alone, one a line, or an array under one key.
/// They are turned into a table, so that one reader decides what every row means.
/// </summary>
internal sealed class JsonRows
{
    private const int MostColumns = 2_000;
    private const int MostFaults = 1_000;
    private const long MostCells = 50_000_000;

    private readonly string name;
    private readonly Dictionary<string, int> columns = [];
    private readonly List<(int Line, List<(int Column, string Text)> Cells)> rows = [];
    private (int Offset, int Line) counted = (0, 1);

    private JsonRows(string name) => this.name = name;

    public int Count => rows.Count;

    /// <summary>The values that are no rows. They are left out, and the rest is read.</summary>
    public List<InputFault> Faults { get; } = [];

    /// <summary>Null when the body is not JSON. Its first character tells, since an MQTT message seldom has a content type.</summary>
    /// <param name="name">What faults call the body.</param>
    public static JsonRows? Read(ReadOnlySpan<byte> body, string name)
    {
        body = body.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body;
        if (body.TrimStart(" \t\r\n"u8) is not [(byte)'[' or (byte)'{', ..])
        {
            return null;
        }

        var json = new JsonRows(name);
        var reader = new Utf8JsonReader(body, new JsonReaderOptions { AllowMultipleValues = true });
        try
        {
            while (reader.Read())
            {
                json.ReadValue(ref reader, body, isOutermost: true);
            }

            return json;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or FormatException)
        {
            var cause = failure is FormatException
                ? failure.Message
                : $"this is not valid JSON: {failure.Message.Split(" LineNumber:")[0]}";
            var line = (int?)(failure as JsonException)?.LineNumber + 1 ?? json.LineOf(reader, body);
            throw new BadInputException([new InputFault(cause) { File = name, Line = line }]);
        }
    }

    public byte[] ToCsv()
    {
        var csv = new StringBuilder()
            .AppendJoin(',', columns.OrderBy(column => column.Value).Select(column => Quoted(column.Key))).Append('\n');
        var cells = new string?[columns.Count];
        foreach (var row in rows)
        {
            Array.Clear(cells);
            row.Cells.ForEach(cell => cells[cell.Column] = cell.Text);
            csv.AppendJoin(',', cells).Append('\n');
        }

        return [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(csv.ToString())];
    }

    /// <summary>Moves a fault from its line of the table to the line on which its object begins.</summary>
    public InputFault Locate(InputFault fault) =>
        fault with { Line = fault.Line - 2 is { } row && row >= 0 && row < rows.Count ? rows[row].Line : null };

    private static string Quoted(string text) => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private void ReadValue(ref Utf8JsonReader reader, ReadOnlySpan<byte> body, bool isOutermost)
    {
        if (reader.TokenType == JsonTokenType.StartArray)
        {
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                ReadObject(ref reader, body, isOutermost: false);
            }
        }
        else
        {
            ReadObject(ref reader, body, isOutermost);
        }
    }

    private void ReadObject(ref Utf8JsonReader reader, ReadOnlySpan<byte> body, bool isOutermost)
    {
        var (line, faultsBefore) = (LineOf(reader, body), Faults.Count);
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            Skip(ref reader, line, """a row must be an object, as in {"time": "2025-12-13T00:15:00Z", "meter": "m1", "v1": 231.4}.""");
            return;
        }

        var (cells, isWrapper) = (new List<(int, string)>(), false);
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString()!;
            reader.Read();
            if (isOutermost && reader.TokenType == JsonTokenType.StartArray)
            {
                ReadValue(ref reader, body, isOutermost: false);
                isWrapper = true;
                continue;
            }

            if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
            {
                Skip(ref reader, line, $"{Mslp.Quoted.Text(key)} must be a number or a text.");
                continue;
            }

            columns.TryAdd(key, columns.Count);
            cells.Add((columns[key], reader.TokenType switch
            {
                JsonTokenType.String => Quoted(reader.GetString()!),
                JsonTokenType.Null => "",
                _ => Encoding.UTF8.GetString(reader.ValueSpan),
            }));
            if (columns.Count > MostColumns || (long)columns.Count * rows.Count > MostCells)
            {
                throw new FormatException("the rows have too many different members. Send fewer at a time.");
            }
        }

        if (!isWrapper && Faults.Count == faultsBefore)
        {
            rows.Add((line, cells));
        }
        else if (isWrapper && cells.Count > 0)
        {
            throw new FormatException("an object that holds the rows can hold nothing else. Give each row its own time and name.");
        }
    }

    private void Skip(ref Utf8JsonReader reader, int line, string cause)
    {
        reader.Skip();
        Faults.Add(Faults.Count < MostFaults ? new InputFault(cause) { File = name, Line = line } : throw new FormatException(cause));
    }

    private int LineOf(in Utf8JsonReader reader, ReadOnlySpan<byte> body)
    {
        var offset = (int)reader.TokenStartIndex;
        counted = offset > counted.Offset ? (offset, counted.Line + body[counted.Offset..offset].Count((byte)'\n')) : counted;
        return counted.Line;
    }
}
