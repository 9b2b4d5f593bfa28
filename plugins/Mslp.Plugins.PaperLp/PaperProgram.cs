namespace Mslp.Plugins.PaperLp;

/// <summary>
/// The paper's linear program, (4) to (14), with one method for each equation. A channel without a reading adds neither a row
/// nor a column, so it cannot change which of two equally good answers comes out.
/// </summary>
internal sealed class PaperProgram(CorrectionSetup setup, PaperLpSettings settings, ILpSolver solver) : IPreparedCorrection
{
    private const double Infinity = double.PositiveInfinity;

    // A free source costs next to nothing: just enough to stay put where no reading sees it, and balanced where it can.
    private const double SourceMagnitudeCost = 1e-6;
    private const double SourceUnbalanceCost = 1e-5;

    private readonly StateLayout layout = setup.Feeder.State;
    private readonly ImmutableArray<Balance> balances = Balance.AtMiddleMeters(setup.Feeder, setup.Metering);
    private readonly ProgramBuilder lp = new();
    private readonly Change[] changes = new Change[settings.FreeSource ? setup.Feeder.State.Count : 2 * setup.Feeder.State.Phases];
    private readonly double[] result = new double[setup.Feeder.State.Count];
    private readonly List<int> mismatches = [];
    private readonly List<int> excesses = [];

    public bool UsesSpreads => false;

    private Span<Change> ActiveChanges => changes.AsSpan(0, layout.Phases);

    private Span<Change> ReactiveChanges => changes.AsSpan(layout.Phases, layout.Phases);

    public Correction Correct(Stage stage)
    {
        lp.Clear();
        mismatches.Clear();
        excesses.Clear();

        AbsoluteActiveChanges();
        AbsoluteReactiveChanges();
        SourceChanges();
        for (var channel = 0; channel < setup.Metering.Channels.Length; channel++)
        {
            if (setup.Metering.Channels[channel].IsVoltage && double.IsFinite(stage.Measured.Span[channel]))
            {
                VoltageMismatch(stage, channel, EstimatedVoltage(stage, channel));
            }
        }

        ActiveBalance(stage);
        ReactiveBalance(stage);
        var (largestKw, largestKvar) = (LargestActiveChange(), LargestReactiveChange());
        ActiveStepLimit(largestKw);
        ReactiveStepLimit(largestKvar);
        Objective(largestKw, largestKvar);
        return Read(solver.Solve(lp.Build()));
    }

    /// <summary>(4): minimise A Σ(ΔP_abs + ΔQ_abs) + B (ΔP_max + ΔQ_max) + Σ X, and the excess over the balances.</summary>
    private void Objective(int largestKw, int largestKvar)
    {
        for (var variable = 0; variable < changes.Length; variable++)
        {
            var offset = variable - (2 * layout.Phases);
            var cost = offset < 0 ? settings.WeightA : offset % 3 == 0 ? SourceMagnitudeCost : SourceUnbalanceCost;
            lp.SetCost(changes[variable].Rise, cost);
            lp.SetCost(changes[variable].Fall, cost);
        }

        lp.SetCost(largestKw, settings.WeightB);
        lp.SetCost(largestKvar, settings.WeightB);
        mismatches.ForEach(column => lp.SetCost(column, 1));
        excesses.ForEach(column => lp.SetCost(column, settings.BalanceCost));
    }

    /// <summary>(5): V_est = V_base + Σ a ΔP + Σ b ΔQ. Returns the column of V_est − V_base.</summary>
    private int EstimatedVoltage(Stage stage, int channel)
    {
        var estimate = lp.AddColumn(-Infinity, Infinity);
        lp.AddRow(0, 0).Add(estimate, -1);
        AddLinearisation(stage, channel, changes.Length);
        return estimate;
    }

    /// <summary>(6): −X ≤ V_est − V_meter ≤ X.</summary>
    private void VoltageMismatch(Stage stage, int channel, int estimate)
    {
        var gap = stage.Measured.Span[channel] - stage.Computed.Span[channel];
        var mismatch = lp.AddColumn(0, Infinity);
        lp.AddRow(-Infinity, gap).Add(estimate, 1).Add(mismatch, -1);
        lp.AddRow(gap, Infinity).Add(estimate, 1).Add(mismatch, 1);
        mismatches.Add(mismatch);
    }

    /// <summary>(7): −ΔP_abs ≤ ΔP ≤ ΔP_abs.</summary>
    private void AbsoluteActiveChanges() => AddChanges(ActiveChanges);

    /// <summary>(8): −ΔQ_abs ≤ ΔQ ≤ ΔQ_abs.</summary>
    private void AbsoluteReactiveChanges() => AddChanges(ReactiveChanges);

    /// <summary>(9): Σ (P_base + ΔP) ≤ P_meter over the loads behind each middle meter.</summary>
    private void ActiveBalance(Stage stage) => AddBalances(stage, Quantity.Kw);

    /// <summary>(10): Σ (Q_base + ΔQ) ≤ Q_meter over the same loads.</summary>
    private void ReactiveBalance(Stage stage) => AddBalances(stage, Quantity.Kvar);

    /// <summary>(11): ΔP_abs ≤ ΔP_max. Returns the column of ΔP_max.</summary>
    private int LargestActiveChange() => AddLargest(ActiveChanges);

    /// <summary>(12): ΔQ_abs ≤ ΔQ_max. Returns the column of ΔQ_max.</summary>
    private int LargestReactiveChange() => AddLargest(ReactiveChanges);

    /// <summary>(13): ΔP_max ≤ k.</summary>
    private void ActiveStepLimit(int largestKw) => lp.SetUpper(largestKw, settings.StepLimitKw);

    /// <summary>(14): ΔQ_max ≤ k.</summary>
    private void ReactiveStepLimit(int largestKvar) => lp.SetUpper(largestKvar, settings.StepLimitKw);

    /// <summary>Not in the paper: the offsets of a free source. There are none when it is fixed.</summary>
    private void SourceChanges() => AddChanges(changes.AsSpan(2 * layout.Phases));

    private void AddChanges(Span<Change> into)
    {
        foreach (ref var change in into)
        {
            change = new Change(lp.AddColumn(0, Infinity), lp.AddColumn(0, Infinity));
        }
    }

    private int AddLargest(ReadOnlySpan<Change> among)
    {
        var largest = lp.AddColumn(0, Infinity);
        foreach (var change in among)
        {
            lp.AddRow(-Infinity, 0).Add(change.Rise, 1).Add(change.Fall, 1).Add(largest, -1);
        }

        return largest;
    }

    /// <summary>Each bound is elastic: as printed, it is infeasible when the prior exceeds the reading by more than k allows.</summary>
    private void AddBalances(Stage stage, Quantity quantity)
    {
        foreach (var (channel, variables) in balances)
        {
            var reading = stage.Measured.Span[channel];
            if (setup.Metering.Channels[channel].Quantity != quantity || !double.IsFinite(reading))
            {
                continue;
            }

            var excess = lp.AddColumn(0, Infinity);
            excesses.Add(excess);
            if (variables is null)
            {
                lp.AddRow(-Infinity, reading - stage.Computed.Span[channel]).Add(excess, -1);
                AddLinearisation(stage, channel, 2 * layout.Phases);
                continue;
            }

            lp.AddRow(-Infinity, reading - variables.Sum(variable => stage.State.Span[variable])).Add(excess, -1);
            foreach (var variable in variables)
            {
                lp.Add(changes[variable].Rise, 1).Add(changes[variable].Fall, -1);
            }
        }
    }

    /// <summary>Adds to the last row what the first variables of the state do to a channel.</summary>
    private void AddLinearisation(Stage stage, int channel, int variables)
    {
        for (var variable = 0; variable < variables; variable++)
        {
            var slope = stage.Sensitivities[channel, variable];
            lp.Add(changes[variable].Rise, slope).Add(changes[variable].Fall, -slope);
        }
    }

    private Correction Read(LpSolution solution)
    {
        if (solution.Status != LpStatus.Optimal)
        {
            return new Correction { Failure = $"the linear program ended as {solution.Status.ToString().ToLowerInvariant()}" };
        }

        for (var variable = 0; variable < changes.Length; variable++)
        {
            result[variable] = solution.Values.Span[changes[variable].Rise] - solution.Values.Span[changes[variable].Fall];
        }

        return new Correction(result);
    }

    /// <summary>
    /// The columns of Δ = rise − fall and Δ_abs = rise + fall. Then rise ≥ 0 and fall ≥ 0 say exactly −Δ_abs ≤ Δ ≤ Δ_abs, as
    /// bounds where the printed form needs two rows.
    /// </summary>
    private readonly record struct Change(int Rise, int Fall);
}
