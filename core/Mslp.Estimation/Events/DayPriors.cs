using Mslp.Grid.Algebra;

namespace Mslp.Estimation;

/// <summary>A day's priors on one network, and on any that switching makes of it. It holds nothing of the past.</summary>
internal sealed class DayPriors
{
    private readonly Feeder own;
    private readonly ImmutableArray<Prior> priors;

    // The same as if every load had supply.
    private readonly Feeder whole;
    private readonly ImmutableArray<Prior> wholePriors;

    /// <param name="builder">That of the day, on whose feeder the splits are.</param>
    public DayPriors(PriorBuilder builder, PhaseSplits splits, Calibration? calibration = null)
    {
        (own, priors) = (builder.Feeder, builder.Build(splits, calibration));
        (whole, wholePriors) = (own, priors);
        if (own.Nodes.Any(node => !node.IsEnergised)
            && new Feeder(own.Buses, [.. own.Nodes.Select(node => node with { IsEnergised = true })], own.Branches, own.Sources, own.Loads)
                is var live && live.LoadPhases.Length > own.LoadPhases.Length)
        {
            whole = live;
            wholePriors = builder.On(whole).Build(
                Widened(splits), calibration?.Splits is { } learned ? calibration with { Splits = Widened(learned) } : calibration);
        }
    }

    /// <summary>One for each step. Neighbours that are equal are the same object. A phase without supply takes its share away.</summary>
    public ImmutableArray<Prior> On(Feeder feeder)
    {
        if (feeder.LoadPhases.SequenceEqual(own.LoadPhases))
        {
            return priors;
        }

        var rows = new int[whole.State.Count];
        for (var phase = 0; phase < whole.State.Phases; phase++)
        {
            var index = IndexIn(feeder, whole.LoadPhases[phase]);
            (rows[phase], rows[whole.State.Kvar(phase)]) = index < 0 ? (-1, -1) : (index, feeder.State.Kvar(index));
        }

        for (var offset = 0; offset < 3 * whole.Sources.Length; offset++)
        {
            rows[whole.State.SourceVolts(0, 0) + offset] = feeder.State.SourceVolts(0, 0) + offset;
        }

        var moved = ImmutableArray.CreateBuilder<Prior>(wholePriors.Length);
        for (var step = 0; step < wholePriors.Length; step++)
        {
            var repeats = step > 0 && ReferenceEquals(wholePriors[step], wholePriors[step - 1]);
            moved.Add(repeats ? moved[^1] : Moved(wholePriors[step], rows, feeder.State.Count));
        }

        return moved.MoveToImmutable();
    }

    /// <summary>The index of a load phase in a feeder; -1 where it is dead.</summary>
    public static int IndexIn(Feeder feeder, LoadPhase phase)
    {
        var (first, count) = feeder.PhasesOf(phase.Load);
        return count == 0 ? -1 : feeder.LoadPhases.IndexOf(phase, first, count);
    }

    private static Prior Moved(Prior prior, int[] rows, int count)
    {
        var (mean, causes) = (new double[count], new SparseBuilder(count));
        for (var row = 0; row < rows.Length; row++)
        {
            if (rows[row] >= 0)
            {
                mean[rows[row]] = prior.Mean.Span[row];
            }
        }

        ReadOnlySpan<int> starts = prior.Causes.ColumnStarts.Span, oldRows = prior.Causes.RowIndices.Span;
        for (var cause = 0; cause < prior.Causes.Columns; cause++)
        {
            for (var entry = starts[cause]; entry < starts[cause + 1]; entry++)
            {
                causes.Add(rows[oldRows[entry]], rows[oldRows[entry]] < 0 ? 0 : prior.Causes.Values.Span[entry]);
            }

            causes.EndColumn();
        }

        return new Prior(mean, causes.Build());
    }

    /// <summary>A load that had no supply on some phase is split evenly.</summary>
    private PhaseSplits Widened(PhaseSplits splits)
    {
        int[] known = [.. whole.LoadPhases.Select(phase => own.PhasesOf(phase.Load).Count == whole.PhasesOf(phase.Load).Count
            ? IndexIn(own, phase) : -1)];
        return new([.. splits.Steps.Select(split =>
            new PhaseSplit(
                [.. known.Select((index, phase) => index < 0
                    ? 1.0 / whole.PhasesOf(whole.LoadPhases[phase].Load).Count : split.Shares[index])])
            {
                ShiftsKw = split.ShiftsKw.IsDefaultOrEmpty ? [] : [.. known.Select(index => index < 0 ? 0 : split.ShiftsKw[index])],
                SunshineKw = split.SunshineKw.IsDefaultOrEmpty ? [] : [.. known.Select(index => index < 0 ? 0 : split.SunshineKw[index])],
                ShiftSpreadsKw = split.ShiftSpreadsKw,
            })]);
    }
}
