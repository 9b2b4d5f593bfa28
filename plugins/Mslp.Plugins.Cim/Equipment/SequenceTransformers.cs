namespace Mslp.Plugins.Cim.Equipment;

/// <summary>Makes a three-phase transformer of two or three windings from its equivalent circuits.</summary>
internal sealed class SequenceTransformers(Reading reading, bool turnsByClocks)
{
    private const double LeastPerUnit = 1e-9;
    private const double ZigzagShare = 0.1;
    private const int UsualClock = 11;

    // A balanced model seldom says what keeps an unearthed level's phases even to earth. Without this path, rounding would decide.
    private const double UnearthedPerUnit = 0.01;

    public Transformer Of(TransformerData data)
    {
        var ends = data.Ends;
        var legs = Legs(ends.Count, data.Positive);
        var core = Complex.Zero;
        foreach (var (index, end) in ends.Index())
        {
            // With two windings, a tap changer changes the whole impedance; with three, its own winding's.
            var (factors, own) = (end.Tap.Factors, data.Core(index, ""));
            foreach (var leg in ends.Count == 2 ? (int[])[0, 1] : [index])
            {
                var reactance = end.Tap.Reactance / data.BaseOhms(index) / (ends.Count == 2 ? 2 : 1) ?? legs[leg].Imaginary;
                legs[leg] = new Complex(legs[leg].Real * factors.R, reactance * factors.X);
            }

            core += own;
        }

        core = new Complex(
            ends.Aggregate(core.Real, (value, end) => value * end.Tap.Factors.G),
            ends.Aggregate(core.Imaginary, (value, end) => value * end.Tap.Factors.B));
        foreach (var end in ends.Where(end => end.EarthOhms == 0))
        {
            reading.Bond(end.Terminal.Node, data.Whole);
        }

        return Transformer.ThreePhase(
            reading.NameOf(data.Source),
            [.. ends.Select(end => Transformers.WindingOf(end, [.. end.Phases?.Phases ?? [1, 2, 3], 0]))],
            [.. ends.Select(end => (turnsByClocks ? 30 * ClockOf(data, end) : 0) - end.Tap.Degrees)],
            new StarCircuit([.. legs]) { Core = core },
            ZeroCircuit(data, core));
    }

    /// <summary>The star that has the given impedances between its ends.</summary>
    public static Complex[] Legs(int count, Func<int, int, Complex> between) =>
    [
        .. from own in Enumerable.Range(0, count)
           let one = (own + 1) % count
           let other = (own + 2) % count
           select count == 2 ? between(0, 1) / 2 : (between(own, one) + between(own, other) - between(one, other)) / 2,
    ];

    private int ClockOf(TransformerData data, TransformerEnd end)
    {
        var highest = data.Ends.MaxBy(other => other.Kv)!;
        if (end.Clock is null && (end.Kind == 'Y') != (highest.Kind == 'Y'))
        {
            reading.Messages.Warn(data.Source, $"it has no phaseAngleClock, so that is taken as {UsualClock} (clocks).");
            return UsualClock;
        }

        return end.Clock ?? 0;
    }

    private StarCircuit ZeroCircuit(TransformerData data, Complex positiveCore)
    {
        Complex Between(int one, int other)
        {
            var (stated, ratio) = (data.Zero(one, other), reading.Settings.TransformerZeroRatio);
            if (stated is null && data.Ends.Exists(end => end.EarthOhms is not null))
            {
                reading.Messages.Warn(
                    data.Source, $"it has no r0 and x0, so they are taken as {ratio} times r and x (transformer-zero-ratio).");
            }

            return stated ?? data.Positive(one, other) * ratio;
        }

        var count = data.Ends.Count;
        var (star, legs, shunts) = (Legs(count, Between), new Complex?[count], new Complex[count]);
        var stated = Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, index) => sum + data.Core(index, "0"));
        var core = stated == 0 ? positiveCore : stated;
        foreach (var (index, end) in data.Ends.Index())
        {
            var earthing = 3 * end.EarthOhms / (data.BaseOhms(index) * end.Tap.Ratio * end.Tap.Ratio);
            shunts[index] = reading.Conventions.IsBalanced && !end.Terminal.Node.Level.IsEarthed ? UnearthedPerUnit : 0;
            if (end.Kind == 'D')
            {
                core += 1 / (star[index].Magnitude < LeastPerUnit ? LeastPerUnit : star[index]);
            }
            else if (earthing is { } path && (end.Kind == 'Z' || end.IsAssumedEarthed))
            {
                var other = index == 0 ? 1 : 0;
                shunts[index] =
                    1 / ((Between(index, other) * (end.Kind == 'Z' && data.Zero(index, other) is null ? ZigzagShare : 1)) + path);
            }
            else
            {
                legs[index] = star[index] + earthing;
            }
        }

        return new StarCircuit([.. legs]) { Core = core, Shunts = [.. shunts] };
    }
}
