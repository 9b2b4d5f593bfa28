using Mslp.Networks;

namespace Mslp.Scripts;

/// <summary>
/// OpenDSS knows a transformer only as a bank of wyes and deltas. One with a <see cref="SequenceModel"/> is written as the nearest
/// such bank, with further transformers beside it and reactors to earth that make up the difference exactly.
/// </summary>
internal sealed class SequenceTransformerParts
{
    // A difference below this share of the short-circuit admittance moves no voltage by more than the same share.
    private const double Negligible = 1e-9;

    private static readonly Complex Turn = Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);

    private readonly Transformer whole;
    private readonly double least;

    // By row, column and sequence: the per-unit admittance that no part stands for yet.
    private readonly Complex[][][] missing;

    private SequenceTransformerParts(Transformer whole)
    {
        this.whole = whole;
        missing = [.. Windings.Select(row => Windings.Select(column => whole.Sequences!.Admittance(whole, row, column)).ToArray())];
        least = Negligible * Windings.Min(winding => missing[winding][winding][1].Magnitude);
    }

    private IEnumerable<int> Windings => Enumerable.Range(0, whole.Windings.Length);

    /// <summary>Where a terminal is open, the parts get a bus of their own behind a switch, so that all are opened together.</summary>
    public static IEnumerable<NetworkElement> Of(Transformer transformer)
    {
        var parts = new SequenceTransformerParts(transformer).Parts();
        if (!transformer.IsInService || transformer.Connections.All(end => end.Open.IsEmpty))
        {
            return parts.Select(part => part with { IsInService = transformer.IsInService });
        }

        var ends = transformer.Connections;
        ImmutableArray<Connection> inner =
            [.. ends.Select((end, index) => end.Open.IsEmpty ? end : new($"{transformer.Name}_winding{index + 1}", end.Conductors))];
        var switches =
            from index in Enumerable.Range(0, ends.Length)
            where !ends[index].Open.IsEmpty
            let near = new Connection(ends[index].Bus, ends[index].Conductors[..3]) { Open = [.. ends[index].Open.Where(wire => wire < 3)] }
            select Line.Switch(inner[index].Bus, near, new Connection(inner[index].Bus, near.Conductors), isOpen: false);
        return [.. Of((Transformer)transformer.WithConnections(inner)), .. switches];
    }

    private static Connection Rewired(Connection at, int rotation, int direction) =>
        new(at.Bus, [.. Enumerable.Range(0, 3).Select(unit => at.Conductors[((direction * unit) + rotation + 3) % 3]), 0]);

    private static double Off(double degrees) => Math.Abs(Math.IEEERemainder(degrees, 360));

    private List<NetworkElement> Parts()
    {
        var banks = from isDelta in (bool[])[true, false] from direction in (int[])[1, -1] select Nearest(isDelta, direction);
        var (bank, lags) = banks.MinBy(candidate => Misfit(candidate.Bank, candidate.Lags));
        List<NetworkElement> parts = [Take(bank, [.. Windings], lags)];
        foreach (var (one, other) in from one in Windings from other in Windings where one < other select (one, other))
        {
            parts.AddRange(Beside(one, other, "zero", -missing[one][other][0], isDelta: false, rotation: 0));
            var turned = (missing[one][other][2] - missing[one][other][1]) / (Turn - Complex.Conjugate(Turn));
            parts.AddRange(Beside(one, other, "shift", turned, isDelta: true, rotation: 2));
            parts.AddRange(Beside(one, other, "direct", -missing[one][other][1], isDelta: true, rotation: 0));
        }

        parts.AddRange(Windings.Where(winding => missing[winding][winding].Any(siemens => siemens.Magnitude > least)).Select(Shunt));
        return parts;
    }

    /// <summary>A delta lags its core by 30° or leads it, as its coils run. Each rotation of a winding's conductors adds 120°.</summary>
    private (Transformer Bank, double[] Lags) Nearest(bool isFirstDelta, int direction)
    {
        static double Lag(bool isDelta, int direction, int rotation) => (isDelta ? 30 * direction : 0) - (120 * rotation);
        var wanted = whole.Sequences!.LagDegrees;
        var choices = (from isDelta in (bool[])[isFirstDelta, !isFirstDelta] from rotation in (int[])[0, 1, 2] select (isDelta, rotation));
        var chosen = wanted.Select(lag => choices.MinBy(choice =>
            Off(Lag(choice.isDelta, direction, choice.rotation) - Lag(isFirstDelta, direction, 0) - (lag - wanted[0])))).ToList();

        // OpenDSS lets the coils run backwards only where the first two windings differ. Otherwise the conductors must.
        var isAlike = chosen[0].isDelta == chosen[1].isDelta;
        var bank = whole with
        {
            Sequences = null,
            Leads = !isAlike && chosen[whole.Windings[0].Kv >= whole.Windings[1].Kv ? 0 : 1].isDelta == (direction == 1),
            Windings =
            [
                .. whole.Windings.Zip(chosen, (winding, choice) => winding with
                {
                    At = Rewired(winding.At, choice.rotation, isAlike ? direction : 1),
                    IsDelta = choice.isDelta,
                    NeutralOhms = null,
                }),
            ],
        };
        return (bank, [.. chosen.Select(choice => Lag(choice.isDelta, direction, choice.rotation))]);
    }

    /// <summary>What is missing between windings counts most, since it takes another transformer.</summary>
    private double Misfit(Transformer bank, double[] lags) => Math.Round(
        (from row in Windings
         from column in Windings
         from pair in missing[row][column].Zip(Admittance(bank, lags, row, column))
         select (pair.First - pair.Second).Magnitude * (row == column ? 1 : 100)).Sum() / least);

    /// <summary>A delta shorts the zero sequence within itself, and lets none of it through its terminals.</summary>
    private static Complex[] Admittance(Transformer bank, double[] lags, int row, int column)
    {
        var coils = bank.Leakage.Admittance(row, column) + (row == 1 && column == 1 ? bank.Magnetising : 0);
        var turn = Complex.FromPolarCoordinates(1, double.DegreesToRadians(lags[column] - lags[row]));
        return [bank.Windings[row].IsDelta || bank.Windings[column].IsDelta ? 0 : coils, coils * turn, coils * Complex.Conjugate(turn)];
    }

    private Transformer Take(Transformer bank, int[] windings, double[] lags)
    {
        for (var row = 0; row < windings.Length; row++)
        {
            for (var column = 0; column < windings.Length; column++)
            {
                ref var entry = ref missing[windings[row]][windings[column]];
                entry = [.. entry.Zip(Admittance(bank, lags, row, column), (wanted, taken) => wanted - taken)];
            }
        }

        return bank;
    }

    private Transformer[] Beside(int one, int other, string purpose, Complex perUnit, bool isDelta, int rotation)
    {
        if (!(perUnit.Magnitude > least))
        {
            return [];
        }

        // OpenDSS puts its default in place of a reactance of 0.
        var impedance = 1 / perUnit;
        var reactance = Math.Abs(impedance.Imaginary) < Negligible * impedance.Magnitude
            ? Negligible * impedance.Magnitude
            : impedance.Imaginary;
        Winding Wound(int index, int by) => new(Rewired(whole.Windings[index].At, by, 1), whole.Windings[index].Kv, whole.Windings[0].Kva)
        {
            IsDelta = isDelta,
            Resistance = impedance.Real / 2,
            Tap = whole.Windings[index].Tap,
        };
        var name = $"{whole.Name}_{purpose}{one + 1}{other + 1}";
        var bank = new Transformer(name, [Wound(one, 0), Wound(other, rotation)], [reactance]) { AntiFloat = 0 };
        return [Take(bank, [one, other], [0, -120 * rotation])];
    }

    private Reactor Shunt(int index)
    {
        var (winding, perUnit) = (whole.Windings[index], missing[index][index]);
        var siemens = whole.Windings[0].Kva / 1000 / Math.Pow(winding.Kv * winding.Tap, 2);
        var at = new Connection(winding.At.Bus, winding.At.Conductors[..3]);
        return Reactor.Shunt($"{whole.Name}_shunt{index + 1}", at, perUnit[1] * siemens, perUnit[0] * siemens);
    }
}
