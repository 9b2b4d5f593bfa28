using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Estimation;

/// <summary>Puts a day's past on one network, which screening, phases and calibration can then be fitted on.</summary>
internal static class PastNetworks
{
    public static TopologyRequest RequestOf(Case source, Day day, DayPriors priors)
    {
        var (networks, past) = (new ToldNetworks(source), day.Readings);
        var told = ImmutableArray.CreateBuilder<ImmutableArray<NetworkChange>>(past.Rows);
        for (var row = 0; row < past.Rows; row++)
        {
            told.Add(source.Switching.IsEmpty ? [] : networks.At(past.TimeOf(row)));
        }

        return new TopologyRequest(day, told.MoveToImmutable(), priors.On);
    }

    /// <summary>Fits the topology. Where it leaves the past alone, rows on another told network than the commonest are left out.</summary>
    public static (IFittedTopology Topology, UsualNetwork Usual) Fit(Case source, TopologyRequest request, Part<ITopology> part)
    {
        var (day, past, told) = (request.Day, request.Day.Readings, request.Told);
        var fit = part.Call(plugin => plugin.Fit(request));
        var topology = part.Call(_ => fit.Topology);
        if (fit.Usual is { } usual)
        {
            part.RequireCount(part.Call(_ => usual.Readings).Columns, past.Columns, "channels of past readings");
            part.RequireCount(usual.Readings.Rows, past.Rows, "rows of past readings");
            part.RequireCount(usual.IsExact.IsDefault ? 0 : usual.IsExact.Length, past.Rows, "marks of past rows");
            return (topology, usual.Changes.IsDefault ? usual with { Changes = [] } : usual);
        }

        var commonest = told.IsEmpty
            ? new ToldNetworks(source).At(day.Midnight.PlusTicks(-1))
            : told.CountBy(changes => changes).MaxBy(each => each.Value).Key;
        ImmutableArray<bool> isUsual = [.. told.Select(changes => changes == commonest)];
        return (topology, new UsualNetwork(commonest, Only(past, isUsual), isUsual));
    }

    /// <summary>A table with NaN in the rows that are not marked.</summary>
    public static TimeTable Only(TimeTable table, ImmutableArray<bool> isKept)
    {
        if (!isKept.Contains(false))
        {
            return table;
        }

        var values = new double[table.Rows * table.Columns];
        Array.Fill(values, double.NaN);
        for (var row = 0; row < table.Rows; row++)
        {
            (isKept[row] ? table.Row(row) : []).CopyTo(values.AsSpan(row * table.Columns));
        }

        return new TimeTable(table.Start, table.Step, table.Rows, table.Columns, values);
    }

    /// <summary>The feeder after what was told and what a topology found. A change that does not fit is that plugin's fault.</summary>
    public static Feeder Changed(
        Feeder feeder, ImmutableArray<NetworkChange> changes, ImmutableArray<NetworkChange> told, Part<ITopology> part)
    {
        if (changes.IsEmpty)
        {
            return feeder;
        }

        if (changes.Except(told).Any(change => change is not (SetOpen or SetTap)))
        {
            throw part.Fault("returned a change that neither switches a branch nor moves a tap");
        }

        try
        {
            return feeder.With(changes);
        }
        catch (BadInputException misfit) when (changes.Except(told).Any())
        {
            _ = feeder.With(told);
            throw part.Fault($"returned a change that does not fit: {misfit.Message}");
        }
    }
}
