using Mslp.Networks;

namespace Mslp.Estimation;

/// <summary>The grid at one step.</summary>
/// <param name="Told">What the utility has told.</param>
/// <param name="Changes">That, and then what was found.</param>
internal sealed record StepGrid(ImmutableArray<NetworkChange> Told, ImmutableArray<NetworkChange> Changes, GridState Found);

/// <summary>
/// Takes the topology through every step of a day from its midnight, whichever is asked for first, so that what it finds at a step
/// depends only on the readings up to there.
/// </summary>
internal sealed class FollowedGrid
{
    private readonly TimeTable table;
    private readonly FittedDay day;
    private readonly Part<ITopology> part;
    private readonly int firstRow;
    private readonly StepGrid[] steps;
    private readonly double[] readings;
    private ITopologyTracker? tracker;
    private int firstRead;
    private int next;

    // A copy of the rows that the day's steps may see, once any of them is referred to the usual network.
    private (TimeTable Table, double[] Values)? usual;

    public FollowedGrid(Case source, FittedDay day, Part<ITopology> part)
    {
        (table, this.day, this.part, Told) = (source.Estimation.Readings, day, part, new ToldNetworks(source));
        (firstRow, steps, readings) = (table.RowOf(day.Times[0]), new StepGrid[day.Times.Length], new double[table.Columns]);
    }

    public ToldNetworks Told { get; }

    /// <summary>The readings as the usual network would have given them, up to the latest step that was asked for.</summary>
    public TimeTable UsualReadings => usual?.Table ?? table;

    public StepGrid At(int step)
    {
        // In the last hour of a 25-hour day, the first rows have left the window.
        var first = Math.Max(step + 1 - Math.Max((int)(StepEstimator.Window / table.Step), 1), 0);
        if (tracker is null || first != firstRead)
        {
            (tracker, firstRead, next, usual) = (part.Call(_ => day.Topology.Open()), first, 0, null);
        }

        // A tracker that fails is not used again.
        var working = tracker;
        for (tracker = null; next <= step; next++)
        {
            steps[next] = Follow(working, next);
        }

        tracker = working;
        return steps[step];
    }

    /// <summary>How many of the rows before a step, up to a number, had its network and a whole neutral. Ask for the step first.</summary>
    public int SteadyRows(int step, int most)
    {
        var (own, count) = (steps[step], 0);
        while (count < most && IsAlike(step - count - 1))
        {
            count++;
        }

        return count;

        bool IsAlike(int other) => other >= 0
            ? steps[other].Changes.AsSpan().SequenceEqual(own.Changes.AsSpan()) && steps[other].Found.NeutralShifts.IsEmpty
            : Told.At(table.TimeOf(firstRow + other)) == own.Told
                && !own.Found.Events.Any(each => each.Since > table.TimeOf(firstRow + other));
    }

    private StepGrid Follow(ITopologyTracker working, int step)
    {
        var (row, told) = (firstRow + step, Told.At(day.Times[step]));
        var isRead = step >= firstRead && row >= 0;
        Array.Fill(readings, double.NaN);
        (isRead ? table.Row(row) : []).CopyTo(readings);
        var found = Checked(part.Call(_ => working.Follow(new TopologyStep(step, readings, told))));
        var grid = step > 0 && steps[step - 1] is var last && ReferenceEquals(last.Found, found) && last.Told == told
            ? last : new StepGrid(told, told.AddRange(found.Changes), found);
        if (isRead && (!found.UsualReadings.IsEmpty || !grid.Changes.AsSpan().SequenceEqual(day.UsualChanges.AsSpan())))
        {
            var (copy, values) = usual ??= CopyOfWindow();
            var into = values.AsSpan(copy.RowOf(day.Times[step]) * copy.Columns, copy.Columns);
            for (var channel = 0; channel < into.Length; channel++)
            {
                into[channel] = found.UsualReadings.IsEmpty || double.IsNaN(into[channel]) ? double.NaN : found.UsualReadings[channel];
            }
        }

        return grid;
    }

    private (TimeTable, double[]) CopyOfWindow()
    {
        var window = table.Between(day.Times[0] - StepEstimator.Window, day.Times[^1] + table.Step);
        var values = new double[window.Rows * window.Columns];
        for (var row = 0; row < window.Rows; row++)
        {
            window.Row(row).CopyTo(values.AsSpan(row * window.Columns));
        }

        return (new TimeTable(window.Start, window.Step, window.Rows, window.Columns, values), values);
    }

    private GridState Checked(GridState found)
    {
        if (ReferenceEquals(found, GridState.AsTold))
        {
            return found;
        }

        var feeder = day.Feeder;
        if (found.Changes.IsDefault || found.Events.IsDefault || found.Unsupplied.IsDefault || found.AddedSpreadVolts.IsDefault
            || found.UnusualLoads.IsDefault || found.NeutralShifts.IsDefault || found.UsualReadings.IsDefault)
        {
            throw part.Fault("returned an array that was never made");
        }

        part.RequireCount(found.UsualReadings.IsEmpty ? table.Columns : found.UsualReadings.Length, table.Columns, "usual readings");
        var voltages = 3 * feeder.Buses.Length;
        part.RequireCount(found.AddedSpreadVolts.IsEmpty ? voltages : found.AddedSpreadVolts.Length, voltages, "spreads");
        var fault = found.AddedSpreadVolts.Any(spread => !(spread >= 0)) ? "a spread that is NaN or negative"
            : found.UsualReadings.Any(double.IsInfinity) ? "an infinite reading"
            : found.Unsupplied.Any(voltage => (uint)voltage >= voltages) ? "a voltage that does not exist"
            : found.Events.Any(each => each is not { Probability: >= 0 and <= 1, Element: not null, State: not null })
                ? "an event without an element, a state or a probability from 0 to 1"
            : found.UnusualLoads.Any(load => load is not { Phases.IsDefaultOrEmpty: false } || !double.IsFinite(load.Kw + load.SpreadKw)
                || load.Phases.Any(phase => (uint)phase.Load >= feeder.Loads.Length)) ? "an unusual load without a place or a size"
            : found.NeutralShifts.Any(shift => shift is not { Buses.IsDefault: false } || !Complex.IsFinite(shift.Volts)
                || shift.Buses.Any(bus => (uint)bus >= feeder.Buses.Length)) ? "a shift of the neutral without a place or a size"
            : null;
        return fault is null ? found : throw part.Fault($"returned {fault}");
    }
}
