using Mslp.Plugins.Audit.Findings;
using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;
using NodaTime;

namespace Mslp.Plugins.Audit;

[Plugin("physics", "Replays the past on candidate records, and keeps those that explain the meters' and the homes' measurements best.")]
internal sealed class PhysicsAudit(PluginContext context) : IAudit
{
    // Without homes' volts most records pass, and so the whole past is replayed only where the latest weeks show a fault.
    private const int FirstLookHours = 2 * NodaConstants.HoursPerWeek;

    public AuditResult Audit(AuditRequest request)
    {
        var (day, hours) = (request.Day, new Hours(request.Day, int.MaxValue));
        if (hours.Count < Past.FewestHours || day.Feeder.Description is null)
        {
            return new();
        }

        if (hours.Count > FirstLookHours && day.History.Customers.IsEmpty)
        {
            var look = new RecordSearch(new Past(day, new Hours(day, FirstLookHours)), _ => { }, request.Cancellation);
            if (look.Run(stopAtChange: true) is { } quick && Report.Of(quick, look) is { Findings.IsEmpty: true } clean)
            {
                return clean;
            }
        }

        var search = new RecordSearch(new Past(day, hours), request.Progress, request.Cancellation);
        var fit = search.Run(stopAtChange: false);
        if ((search.Obstacle ?? (fit is null ? null : Report.Obstacle(fit))) is { } obstacle)
        {
            context.Warn($"The records are not audited: {obstacle}");
            return new();
        }

        return fit is null ? new() : Report.Of(fit, search);
    }
}
