using Mslp.Grid.Solving;
using Mslp.Plugins.Audit.Findings;
using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;
using NodaTime;

namespace Mslp.Plugins.Audit;

[Plugin("physics", "Replays the past on candidate records, and keeps those that explain the meters' and the homes' measurements best.")]
internal sealed class PhysicsAudit(PluginContext context) : IAudit
{
    // The latest weeks are searched first. With homes' volts they show most faults, at a fraction of the cost; without any, most
    // records pass, and the whole past is replayed only where these weeks show a fault.
    private const int FirstLookHours = 2 * NodaConstants.HoursPerWeek;

    // Time grows with the cube of the channels, and with the square of the loads.
    private const int MostChannels = 600;
    private const int MostLoads = 3000;

    // Memory grows with homes times hours, so a large feeder uses fewer hours: four weeks for 1,000 homes.
    private const int MostHomeHours = 672_000;

    private readonly NetworkCache networks = new();

    public AuditResult Audit(AuditRequest request)
    {
        var (day, hours) = (request.Day, Hours.Of(request.Day));
        if (hours.Count < Past.FewestHours || day.Feeder.Description is null)
        {
            return new();
        }

        if (day.Metering.Channels.Length > MostChannels || day.Feeder.Loads.Length > MostLoads)
        {
            context.Warn($"The records are not audited: one source feeds over {MostLoads} loads or {MostChannels} channels.");
            return new();
        }

        if (hours.Count > FirstLookHours && day.History.Customers.IsEmpty)
        {
            var look = new RecordSearch(new Past(day, hours.Latest(FirstLookHours), networks), _ => { }, request.Cancellation);
            if (look.Run(stopAtChange: true) is { } quick && Report.Of(quick, look) is { Findings.IsEmpty: true } clean)
            {
                return clean;
            }
        }

        var mostHours = Math.Max(MostHomeHours / Math.Max(day.Feeder.Loads.Length, 1), FirstLookHours);
        var past = new Past(day, hours.Latest(mostHours), networks);
        var isTwofold = past.HasVolts && hours.Count > 2 * FirstLookHours && past.Hours.Count > FirstLookHours;
        var start = isTwofold ? FirstLook(past, request) : null;
        var search = new RecordSearch(past, share => request.Progress(isTwofold ? (1 + share) / 2 : share), request.Cancellation);
        var fit = search.Run(stopAtChange: false, start);
        if ((search.Obstacle ?? (fit is null ? null : Report.Obstacle(fit))) is { } obstacle)
        {
            context.Warn($"The records are not audited: {obstacle}");
            return new();
        }

        return fit is null ? new() : Report.Of(fit, search);
    }

    private static Hypothesis? FirstLook(Past past, AuditRequest request) =>
        new RecordSearch(past.Latest(FirstLookHours), share => request.Progress(share / 2), request.Cancellation)
            .Run(stopAtChange: false)?.Hypothesis;
}
