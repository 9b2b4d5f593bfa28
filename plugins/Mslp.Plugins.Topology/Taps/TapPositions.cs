using Mslp.Grid.Algebra;
using Mslp.Networks;
using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;

namespace Mslp.Plugins.Topology.Taps;

/// <summary>Where the taps are. Each row moves the free ones by the whole steps that fit it best, less the rarity of a move.</summary>
internal sealed class TapPositions(DaySetting day)
{
    // Minus the logarithm of the chance of a move in one row: under a control, and otherwise.
    private const double ControlledMove = 1.2;
    private const double OtherMove = 4;

    // The standard deviation of a tap's logarithm where nothing shows it.
    private const double Unseen = 0.04;
    private const int Sweeps = 12;

    /// <summary>As written or told.</summary>
    public double[] Recorded { get; private set; } = [.. day.Taps.Select(tap => tap.Winding.Tap)];

    /// <summary>The likeliest.</summary>
    public double[] Found { get; private set; } = [.. day.Taps.Select(tap => tap.Winding.Tap)];

    /// <summary>What hypotheses are tested at: a tap without a control is as recorded until one of them says otherwise.</summary>
    public double[] Assumed { get; private set; } = [.. day.Taps.Select(tap => tap.Winding.Tap)];

    /// <summary>The standard deviation of each tap's logarithm, and the probability that it is as found.</summary>
    public (double Spread, double Probability)[] Doubts { get; private set; } = [.. day.Taps.Select(_ => (0.0, 1.0))];

    /// <summary>The step of each tap's last move.</summary>
    public int[] Since { get; private set; } = new int[day.Taps.Length];

    public bool AreAsRecorded => Found.AsSpan().SequenceEqual(Recorded);

    public TapPositions Copy() =>
        new(day) { Recorded = [.. Recorded], Found = [.. Found], Assumed = [.. Assumed], Doubts = [.. Doubts], Since = [.. Since] };

    public void Tell(ImmutableArray<NetworkChange> told)
    {
        for (var tap = 0; tap < Found.Length; tap++)
        {
            if (day.Taps[tap].Recorded(day.Written, told) is var recorded && recorded != Recorded[tap])
            {
                Recorded[tap] = Found[tap] = Assumed[tap] = recorded;
            }
        }
    }

    public void Follow(RowTest test, Hypothesis leader)
    {
        List<int>? free = null;
        for (var tap = 0; tap < Found.Length; tap++)
        {
            if (day.Taps[tap].IsControlled || IsMoved(leader, tap))
            {
                (free ??= []).Add(tap);
            }
            else
            {
                (Found[tap], Doubts[tap]) = (Recorded[tap], (0, 1));
            }
        }

        if (free is null || !test.Row.HasLiveVoltage)
        {
            return;
        }

        // A long move is not linear, so the taps are fitted once more from where it leads.
        double[] before = [.. Found];
        Disturbance[] others = [.. leader.Disturbances.Where(disturbance => disturbance is not MovedTap)];
        for (var attempt = 0; attempt < 2; attempt++)
        {
            test.OpenAt(leader.Network, others, Found);
            if (Move(test, free, before) < 2)
            {
                break;
            }
        }

        foreach (var tap in free)
        {
            Since[tap] = Found[tap] == before[tap] ? Since[tap] : test.Row.Step;
            Assumed[tap] = day.Taps[tap].IsControlled ? Found[tap] : Recorded[tap];
        }
    }

    private static bool IsMoved(Hypothesis leader, int tap)
    {
        foreach (var disturbance in leader.Disturbances)
        {
            if (disturbance is MovedTap moved && moved.Tap == tap)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Minimises <c>x' M x / 2 - g' x</c> and the moves' rarities over whole steps. Returns the longest move.</summary>
    private int Move(RowTest test, List<int> free, double[] before)
    {
        var (pulls, weights) = NormalEquations(test, free);
        var sizes = new double[free.Count];
        for (var sweep = 0; sweep < Sweeps * free.Count; sweep++)
        {
            var i = sweep % free.Count;
            sizes[i] = PullOn(i) / (weights[i][i] + (1 / (Unseen * Unseen)));
        }

        // What is left once the taps are free says how noisy the row is.
        var left = test.Misfit.Total - Kernels.Dot(sizes, pulls);
        var noise = Math.Max((Misfit.Freedom + left) / (Misfit.Freedom + test.Misfit.Used), 1);
        var steps = new int[free.Count];
        for (var sweep = 0; sweep < 3 * free.Count; sweep++)
        {
            var i = sweep % free.Count;
            var (tap, pull) = (free[i], PullOn(i));
            var nearest = StepsWithin(tap, (int)Math.Round(Found[tap] * pull / (weights[i][i] + (1 / (Unseen * Unseen))) / day.Taps[tap].Step));
            var staying = (int)Math.Round((before[tap] - Found[tap]) / day.Taps[tap].Step);
            int[] tried = [.. new[] { staying, nearest, StepsWithin(tap, nearest - 1), StepsWithin(tap, nearest + 1) }.Distinct()];
            double Cost(int count) => (SizeOf(tap, count) * ((0.5 * weights[i][i] * SizeOf(tap, count)) - pull) / noise)
                + (count == staying ? 0 : day.Taps[tap].IsControlled ? ControlledMove : OtherMove);
            steps[i] = tried.MinBy(Cost);
            sizes[i] = SizeOf(tap, steps[i]);
            var total = tried.Sum(count => Math.Exp(Cost(steps[i]) - Cost(count)));
            var variance = tried.Sum(count => Math.Exp(Cost(steps[i]) - Cost(count)) * Math.Pow(SizeOf(tap, count) - sizes[i], 2));
            Doubts[tap] = (Math.Sqrt(variance / total), 1 / total);
        }

        for (var i = 0; i < free.Count; i++)
        {
            var moved = Found[free[i]] + (steps[i] * day.Taps[free[i]].Step);
            Found[free[i]] = Math.Abs(moved - Recorded[free[i]]) < 1e-7 ? Recorded[free[i]]
                : Math.Abs(moved - before[free[i]]) < 1e-7 ? before[free[i]] : Math.Round(moved, 9);
        }

        return steps.Max(Math.Abs);

        double PullOn(int i) => pulls[i] - Kernels.Dot(weights[i], sizes) + (weights[i][i] * sizes[i]);
    }

    private static (double[] Pulls, double[][] Weights) NormalEquations(RowTest test, List<int> free)
    {
        var (effects, weighted) = (test.Period.TapEffects, new double[Kernels.Padded(test.Readings.Length)]);
        var (pulls, weights) = (new double[free.Count], new double[free.Count][]);
        for (var i = 0; i < free.Count; i++)
        {
            test.Misfit.Weigh(effects[free[i]], weighted);
            (pulls[i], weights[i]) = (Kernels.Dot(effects[free[i]], test.Misfit.Pulls), [.. free.Select(tap => Kernels.Dot(effects[tap], weighted))]);
        }

        return (pulls, weights);
    }

    private double SizeOf(int tap, int steps) => Math.Log(1 + (steps * day.Taps[tap].Step / Found[tap]));

    private int StepsWithin(int tap, int steps)
    {
        var (winding, step) = (day.Taps[tap].Winding, day.Taps[tap].Step);
        return Math.Clamp(
            steps,
            Math.Min((int)Math.Ceiling(((winding.MinTap - Found[tap]) / step) - 1e-6), 0),
            Math.Max((int)Math.Floor(((winding.MaxTap - Found[tap]) / step) + 1e-6), 0));
    }
}
