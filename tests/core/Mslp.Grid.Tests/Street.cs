namespace Mslp.Grid.Tests;

/// <summary>
/// One phase of a small street, built by hand. The source is 230 V behind 0.1 ohm, and each line has 0.2 ohm. Homes are at b and c.
/// <code>
/// head --100 m-- a --50 m-- b --10 m-- end
///                 \--80 m-- c   (a tie of 20 m joins b and c)
/// </code>
/// </summary>
internal static class Street
{
    public const int Head = 0, A = 1, B = 2, C = 3, End = 4;
    public const int Main = 0, ToB = 1, ToC = 2, Tie = 3, ToEnd = 4;

    /// <param name="open">The lines that are open.</param>
    public static Feeder With(params int[] open)
    {
        (int From, int To, double Metres)[] lines = [(Head, A, 100), (A, B, 50), (A, C, 80), (B, C, 20), (B, End, 10)];
        string[] names = ["head", "a", "b", "c", "end"];
        return new(
            [.. names.Select((name, bus) => new Bus(name, [bus]) { NominalVolts = 230 })],
            [.. names.Select((_, bus) => new Node(bus, bus == C ? 2 : 1, true))],
            [.. lines.Select((line, index) => Line(line.From, line.To, open.Contains(index) ? 0 : 5) with { LengthMetres = line.Metres })],
            [new Source("vsource.s", Head, [At(Head)], [230], [10])],
            [new Load("b", LoadKind.Load, B, [At(B)], 2, 0), new Load("c", LoadKind.Load, C, [At(C)], 3, 0)]);
    }

    /// <summary>From a bus's only conductor to earth.</summary>
    public static Port At(int bus) => new(bus, Node.Earth);

    private static Branch Line(int from, int to, double siemens) =>
        new($"line.l{from}_{to}", BranchKind.Line, [new(from, [from]), new(to, [to])], [siemens, -siemens, -siemens, siemens]);
}
