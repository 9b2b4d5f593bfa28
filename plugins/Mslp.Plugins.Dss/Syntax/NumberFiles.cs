using System.Runtime.InteropServices;

namespace Mslp.Plugins.Dss.Syntax;

/// <summary>Lists of numbers that a model keeps in files of their own.</summary>
internal static class NumberFiles
{
    /// <summary>The numbers of a list such as <c>(file=day.csv col=2 header=yes)</c>; null when the list names no file.</summary>
    public static List<double>? TryRead(string list, ModelReading reading)
    {
        if (!list.Contains('=') || Tokeniser.Split(list) is not [{ Name: "file" or "sngfile" or "dblfile" } file, .. var options])
        {
            return null;
        }

        DssValue? Option(char initial) =>
            options.Where(option => option.Name?.StartsWith(initial) == true)
                .Select(option => new DssValue(option.Name!, option, reading)).FirstOrDefault();
        return file.Name == "file"
            ? Column(file.Text, (Option('c')?.Integer(1, short.MaxValue) ?? 1) - 1, Option('h')?.Flag() ?? false, reading)
            : Binary(file.Text, file.Name == "sngfile", reading);
    }

    public static List<double> Column(string name, int column, bool hasHeader, ModelReading reading)
    {
        var path = reading.Files.Find(name, reading);
        var numbers = new List<double>();
        foreach (var (line, text) in Tokeniser.Lines(reading.Files.ReadText(path), _ => { }).Skip(hasHeader ? 1 : 0))
        {
            if (Tokeniser.Split(text) is { Count: > 0 } cells)
            {
                reading.CountValues(cells.Count);
                numbers.Add(column < cells.Count && InlineArithmetic.TryNumber(cells[column].Text, out var number)
                    ? number
                    : throw new DssFaultException($"line {line} of {Quoted.Text(name)} has no number in column {column + 1}."));
            }
        }

        return numbers;
    }

    public static List<double> Binary(string name, bool isSingle, ModelReading reading)
    {
        var bytes = reading.Files.ReadBytes(reading.Files.Find(name, reading)).AsSpan();
        reading.CountValues(bytes.Length / sizeof(float));
        List<double> numbers = isSingle ? [.. MemoryMarshal.Cast<byte, float>(bytes)] : [.. MemoryMarshal.Cast<byte, double>(bytes)];
        return numbers.TrueForAll(double.IsFinite) ? numbers : throw new DssFaultException($"{Quoted.Text(name)} holds more than numbers.");
    }
}
