using NodaTime;

namespace Mslp.Estimation.Parts;

/// <summary>Audits each part of a network apart, and gives one result on the whole's indices.</summary>
internal static class PartAudits
{
    // Tied parts with no more loads and meters than these are audited as one, so that a wrong open point between them can be found.
    private const int MostLoadsTied = 500;
    private const int MostMetersTied = 40;

    /// <param name="audit">Audits one case, and reports the share of that work which is done.</param>
    public static AuditResult Run(Case source, Instant midnight, Action<double> progress, Func<Case, Action<double>, AuditResult> audit)
    {
        var partition = new Partition(source.Feeder);
        var groups = Groups(source, partition, midnight);
        if (groups.Length == 1)
        {
            return audit(source, progress);
        }

        var results = groups.Select((group, index) =>
        {
            var part = new PartCase(source, partition.Cut(group));
            var result = audit(part.Case, share => progress((index + share) / groups.Length));
            return (part.Part, Result: result with { Findings = [.. result.Findings.Select(finding => OnWhole(finding, part))] });
        }).ToList();

        var spreads = new double[results.Exists(one => !one.Result.SpreadVolts.IsEmpty) ? 3 * source.Feeder.Buses.Length : 0];
        foreach (var (part, result) in results)
        {
            foreach (var (at, spread) in result.SpreadVolts.Index())
            {
                spreads[(3 * part.Buses[at / 3]) + (at % 3)] = spread;
            }
        }

        return new AuditResult
        {
            Findings = WithoutRivals([.. results.SelectMany(one => one.Result.Findings)]),
            SpreadVolts = [.. spreads],
            CustomerPhases = results.SelectMany(one => one.Result.CustomerPhases).GroupBy(phases => phases.Key)
                .Where(same => same.Count() == 1).ToImmutableDictionary(same => same.Key, same => same.Single().Value),
        };
    }

    private static ImmutableArray<ImmutableArray<int>> Groups(Case source, Partition partition, Instant midnight)
    {
        var told = partition.Groups(source.Switching, midnight, midnight.PlusTicks(-1));
        if (partition.Ties.IsEmpty)
        {
            return told;
        }

        var loads = source.Feeder.Loads.CountBy(load => partition.OfBus[load.Bus]).ToDictionary();
        var meters = source.Estimation.Metering.Meters.CountBy(meter => partition.OfBus[meter.Bus]).ToDictionary();
        return [.. partition.Joined(_ => true).SelectMany(tied => IsSmall(tied) ? [tied] : told.Where(group => tied.Contains(group[0])))];

        bool IsSmall(ImmutableArray<int> tied) =>
            tied.Sum(loads.GetValueOrDefault) <= MostLoadsTied && tied.Sum(meters.GetValueOrDefault) <= MostMetersTied;
    }

    private static Finding OnWhole(Finding finding, PartCase part) => finding with
    {
        Bus = finding.Bus is { } bus ? part.Part.Buses[bus] : null,
        Meter = finding.Meter is { } meter ? meter with { Meter = part.EstimationMeters[meter.Meter] } : null,
        Group = finding.Group is { } group ? $"{group} of {part.Part.Name}" : null,
    };

    /// <summary>
    /// Every part may claim a customer whom the network lacks. Where several do, the likeliest is listed and none is applied.
    /// </summary>
    private static ImmutableArray<Finding> WithoutRivals(List<Finding> findings)
    {
        var claims = findings.Where(finding => finding.Customer is not null).ToLookup(finding => finding.Customer);
        return
        [
            .. from finding in findings
               let rivals = claims[finding.Customer].ToList()
               where rivals.Count < 2 || ReferenceEquals(finding, rivals.MaxBy(rival => rival.Probability))
               select rivals.Count < 2 ? finding : finding with
               {
                   IsApplied = false,
                   Probability = finding.Probability / Math.Max(rivals.Sum(rival => rival.Probability), 1),
                   Evidence =
                       $"{finding.Evidence} Its volts also fit "
                       + $"{string.Join(", ", rivals.Except([finding]).Select(rival => $"bus {rival.Found}"))}.",
               },
        ];
    }
}
