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

    // The source's level that went with the taps in the row before, and in the latest fit.
    private double level = double.NaN;
    private double lastLevel = double.NaN;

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

    public TapPositions Copy() => new(day)
    {
        Recorded = [.. Recorded],
        Found = [.. Found],
        Assumed = [.. Assumed],
        Doubts = [.. Doubts],
        Since = [.. Since],
        level = level,
    };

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
            level = double.NaN;
            return;
        }

        // A long move is not linear, so the taps are fitted once more from where it leads.
        double[] before = [.. Found];
        Disturbance[] others = [.. leader.Disturbances.Where(disturbance => disturbance is not MovedTap)];
        var heedsControls = !Array.Exists(others, other => other is SourceDisturbance
            || other.Spoils?.Any(channel => channel >= day.Observed.Metered) == true);
        level = heedsControls ? level : double.NaN;
        for (var attempt = 0; attempt < 2; attempt++)
        {
            test.OpenAt(leader.Network, others, Found);
            if (Move(test, free, before, heedsControls) < 2)
            {
                break;
            }
        }

        level = heedsControls ? lastLevel : double.NaN;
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

    /// <summary>Returns the longest move, in steps.</summary>
    private int Move(RowTest test, List<int> free, double[] before, bool heedsControls)
    {
        var fit = new TapFit(test, free);
        var steps = new int[free.Count];
        for (var sweep = 0; sweep < 3 * free.Count; sweep++)
        {
            var (i, tap) = (sweep % free.Count, free[sweep % free.Count]);
            int StepsFor(double size) => StepsWithin(tap, (int)Math.Round(Found[tap] * Math.Clamp(size, -1, 1) / day.Taps[tap].Step));
            var (nearest, staying) = (StepsFor(fit.BestSize(i)), (int)Math.Round((before[tap] - Found[tap]) / day.Taps[tap].Step));
            var smooth = heedsControls && day.Taps[tap].IsControlled && !double.IsNaN(level)
                ? StepsFor(fit.SizeForLevel(i, level)) : staying;
            double CostOf(int count) => fit.Misfit(i, SizeOf(tap, count)) + SourceLevel.Rarity(fit.Level(i, SizeOf(tap, count)), level)
                + (count == staying ? 0 : RarityOfMove(test, tap, count - staying, heedsControls));
            var costs = new[] { staying, nearest, smooth, StepsWithin(tap, nearest - 1), StepsWithin(tap, nearest + 1) }.Distinct()
                .Select(count => (Steps: count, Cost: CostOf(count))).ToList();
            (steps[i], var least) = costs.MinBy(each => each.Cost);
            var size = fit.Sizes[i] = SizeOf(tap, steps[i]);
            var total = costs.Sum(each => Math.Exp(least - each.Cost));
            var variance = costs.Sum(each => Math.Exp(least - each.Cost) * Math.Pow(SizeOf(tap, each.Steps) - size, 2));
            Doubts[tap] = (Math.Sqrt(variance / total), 1 / total);
        }

        for (var i = 0; i < free.Count; i++)
        {
            var moved = Found[free[i]] + (steps[i] * day.Taps[free[i]].Step);
            Found[free[i]] = Math.Abs(moved - Recorded[free[i]]) < 1e-7 ? Recorded[free[i]]
                : Math.Abs(moved - before[free[i]]) < 1e-7 ? before[free[i]] : Math.Round(moved, 9);
        }

        lastLevel = fit.Level(0, fit.Sizes[0]);
        return steps.Max(Math.Abs);
    }

    /// <summary>A control moves only when the voltage would otherwise be out of its band, and stops as soon as it is within.</summary>
    private double RarityOfMove(RowTest test, int tap, int steps, bool heedsControls)
    {
        if (!heedsControls || day.Observed.ControlOf(day.Taps[tap].Element) is not { } control)
        {
            return OtherMove;
        }

        // A meter that is just where the control measures shows on which side of the band the voltage is.
        var own = day.Observed.Metered + day.Observed.Controls.Index().First(each => each.Item.Control == control).Index;
        var volts = day.Observed.Where(channel => channel == day.Observed[own] with { Meter = channel.Meter })
            .Where(channel => day.Observed.BusOf(channel) == day.Observed.BusOf(own)).Select(channel => test.Row.Usable[channel])
            .FirstOrDefault(double.IsFinite, double.NaN);
        var unmoved = volts - (steps * day.Taps[tap].Step * test.Period.TapEffects[tap][own]);
        var wasWithin = control.CompensationOhms == 0 && Math.Abs(unmoved - control.TargetVolts) < 0.4 * control.BandVolts;
        return wasWithin ? OtherMove : ControlledMove;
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
