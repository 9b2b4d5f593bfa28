using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>The commands that give buses their positions and voltage bases, neither of which changes a voltage.</summary>
internal static class BusFacts
{
    private static readonly Vocabulary PositionArguments = new("bus x y");
    private static readonly Vocabulary BaseArguments = new("bus kvll kvln");

    /// <summary>Reads rows of <c>bus, x, y</c>, or of <c>bus, latitude, longitude</c>.</summary>
    public static void ReadCoordinates(string name, bool isLatitudeFirst, Circuit circuit)
    {
        var reading = circuit.Reading;
        if (reading.Files.TryFind(name, reading) is not { } path)
        {
            reading.Warn(Quoted.Text(name), "is missing, so the buses have no coordinates from it.");
            return;
        }

        foreach (var (line, text) in Tokeniser.Lines(reading.Files.ReadText(path), _ => { }))
        {
            var cells = Tokeniser.Split(text);
            reading.CountValues(cells.Count);
            if (cells is [var bus, var first, var second, ..]
                && InlineArithmetic.TryNumber(first.Text, out var x) && InlineArithmetic.TryNumber(second.Text, out var y))
            {
                circuit.Describe(bus.Text.ToLowerInvariant(), known => known with { Position = isLatitudeFirst ? (y, x) : (x, y) });
            }
            else if (cells.Count > 0 && line > 1)
            {
                reading.Place = new Place(reading.Files.Shown(path), line);
                reading.Warn("this row", "is not a bus and two numbers, and is skipped.");
            }
        }
    }

    public static void SetPosition(List<Token> arguments, Circuit circuit)
    {
        var given = Read(arguments, PositionArguments, circuit);
        var position = (given.GetValueOrDefault("x")?.Number() ?? 0, given.GetValueOrDefault("y")?.Number() ?? 0);
        circuit.Describe(given["bus"].Name(), known => known with { Position = position });
    }

    public static void SetBase(List<Token> arguments, Circuit circuit)
    {
        var given = Read(arguments, BaseArguments, circuit);
        var volts = 1000 * (given.GetValueOrDefault("kvln")?.Positive()
            ?? given.GetValueOrDefault("kvll")?.Positive() / Math.Sqrt(3)
            ?? throw new DssFaultException("setkvbase needs kvll or kvln."));
        circuit.Describe(given["bus"].Name(), known => known with { NominalVolts = volts });
    }

    private static Dictionary<string, DssValue> Read(List<Token> arguments, Vocabulary names, Circuit circuit)
    {
        var given = new Dictionary<string, DssValue>(StringComparer.Ordinal);
        var position = -1;
        foreach (var token in arguments)
        {
            var name = names.Next(token, ref position, "argument");
            given[name] = new DssValue(name, token, circuit.Reading);
        }

        return given.ContainsKey("bus") ? given : throw new DssFaultException("the command needs a bus.");
    }
}
