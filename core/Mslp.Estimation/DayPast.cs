namespace Mslp.Estimation;

/// <summary>A day's past on its way through the plugins, in this order: the input, the topology, screening and the phases.</summary>
internal sealed class DayPast
{
    private readonly Case source;
    private readonly DayPriors even;

    public DayPast(Case source, Day written, PipelineParts parts)
    {
        (this.source, Written) = (source, written);
        Forecast = parts.Input.Call(plugin => plugin.Prepare(written)).Checked(parts.Input, written);
        Priors = new PriorBuilder(written, Forecast);
        even = new DayPriors(Priors, PhaseSplits.Even(written));
        TopologyRequest = PastNetworks.RequestOf(source, written, even);
    }

    /// <summary>The day on the network as written, with its past as it was read.</summary>
    public Day Written { get; }

    public Forecast Forecast { get; }

    public PriorBuilder Priors { get; }

    public TopologyRequest TopologyRequest { get; }

    /// <summary>Puts the past on its usual network.</summary>
    public Followed Follow(PipelineParts parts, IWeekStart<TopologyRequest>? week)
    {
        var (topology, usual) = PastNetworks.Fit(source, TopologyRequest with { Week = week }, parts.Topology);
        var told = source.Switching.Select(row => row.Change).Intersect(usual.Changes);
        var feeder = PastNetworks.Changed(Written.Feeder, usual.Changes, [.. told], parts.Topology);
        return new(topology, usual, Written with { Feeder = feeder, Readings = usual.Readings });
    }

    public ScreeningRequest ScreeningRequest(Followed followed, MeteredFeeder model) =>
        new(followed.Day, even.On(followed.Day.Feeder), model, model.Linearise) { AsRead = Written.Readings };

    /// <summary>Leaves the bad readings out, and splits the loads over their phases by the rest.</summary>
    public Screened Screen(Followed followed, MeteredFeeder model, PipelineParts parts, IWeekStart<ScreeningRequest>? week)
    {
        var (day, request) = (followed.Day, ScreeningRequest(followed, model) with { Week = week });
        var fit = parts.Screening.Call(plugin => plugin.Fit(request));
        var screened = day with { Readings = parts.Screening.Call(_ => fit.CleanReadings).Checked(parts.Screening, day) };
        var exact = day with { Readings = PastNetworks.Only(screened.Readings, followed.Usual.IsExact) };
        var splits = parts.Phases.Call(plugin => plugin.Split(exact)).Checked(parts.Phases, day);
        return new(parts.Screening.Call(_ => fit.Screening), screened, exact, splits);
    }

    public CalibrationRequest CalibrationRequest(Screened screened, MeteredFeeder model) =>
        new(screened.Exact, Forecast, screened.Splits, model);

    /// <param name="Day">On the usual network, with the readings that it would have given.</param>
    internal sealed record Followed(IFittedTopology Topology, UsualNetwork Usual, Day Day);

    /// <param name="Day">Without the rejected readings.</param>
    /// <param name="Exact">Also without the rows that were too far from the usual network to learn from.</param>
    internal sealed record Screened(IFittedScreening Screening, Day Day, Day Exact, PhaseSplits Splits);
}
