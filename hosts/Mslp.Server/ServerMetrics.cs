using Mslp.Server.Storage;
using Prometheus;

namespace Mslp.Server;

/// <summary>
/// What <c>/metrics</c> gives. No label holds a feeder's name or any other text of a user, so a fleet of any size has the same series.
/// </summary>
internal sealed class ServerMetrics
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();

    public ServerMetrics(FeederStore feeders, IClock clock)
    {
        var make = Metrics.WithCustomRegistry(registry);
        var seconds = new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(0.001, 4, 10) };
        Values = make.CreateCounter("mslp_values_stored_total", "Values that were acknowledged, repeats included.", "kind");
        Messages = make.CreateCounter("mslp_mqtt_messages_total", "MQTT messages that were stored whole, or had refused rows.", "outcome");
        Requests = make.CreateCounter("mslp_http_requests_total", "HTTP requests by route and status.", "route", "status");
        Steps = make.CreateCounter("mslp_steps_total", "Steps that this server estimated, revisions included.", "status");
        Events = make.CreateCounter("mslp_events_total", "Events that this server saw begin, end or be withdrawn.", "kind", "change");
        Audits = make.CreateCounter("mslp_audits_total", "Audits of records that this server made.");
        Weeks = make.CreateCounter("mslp_weeks_total", "Fits in which plugins learned a week from its whole past.");
        StepSeconds = make.CreateHistogram("mslp_step_seconds", "The time to estimate a step.", seconds);
        FitSeconds = make.CreateHistogram("mslp_fit_seconds", "The time to load and fit a feeder's day.", seconds);
        LatencySeconds = make.CreateHistogram(
            "mslp_latency_seconds", "From a feeder's first reading of its newest step to that step's stored estimate.", seconds);
        BrokerConnected = make.CreateGauge("mslp_mqtt_connected", "1 on the server that is subscribed to the broker.");
        var states = make.CreateGauge("mslp_feeders", "Feeders of the whole fleet by state.", "state");
        var due = make.CreateGauge("mslp_feeders_due", "Feeders of the whole fleet that are owed an estimate now.");
        var findings = make.CreateGauge("mslp_findings", "Findings of wrong records in the whole fleet.");
        var storeUp = make.CreateGauge("mslp_store_up", "1 when the store answers.");
        DotNetStats.Register(registry);
        registry.AddBeforeCollectCallback(async _ =>
        {
            try
            {
                var counts = await feeders.Count(clock.GetCurrentInstant());
                foreach (var (state, count) in counts.States)
                {
                    states.WithLabels(Api.ApiJson.NameOf(state)).Set(count);
                }

                due.Set(counts.Due);
                findings.Set(counts.Findings);
                storeUp.Set(1);
            }
            catch (Exception failure) when (Database.IsOutage(failure))
            {
                storeUp.Set(0);
            }
        });
    }

    public Counter Values { get; }

    public Counter Messages { get; }

    public Counter Requests { get; }

    public Counter Steps { get; }

    public Counter Events { get; }

    public Counter Audits { get; }

    public Counter Weeks { get; }

    public Histogram StepSeconds { get; }

    public Histogram FitSeconds { get; }

    public Histogram LatencySeconds { get; }

    public Gauge BrokerConnected { get; }

    public Task WriteTo(Stream stream) => registry.CollectAndExportAsTextAsync(stream);
}
