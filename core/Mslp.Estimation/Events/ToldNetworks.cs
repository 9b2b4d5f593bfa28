using System.Globalization;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>What a case's switching table makes of its network at any time.</summary>
internal sealed class ToldNetworks
{
    private readonly List<Instant> times = [];
    private readonly List<(ImmutableArray<NetworkChange> Changes, ImmutableArray<Switching> Rows)> networks = [];

    public ToldNetworks(Case source)
    {
        var inForce = ImmutableArray<Switching>.Empty;
        var known = new Dictionary<string, ImmutableArray<NetworkChange>> { [""] = [] };
        foreach (var row in source.Switching)
        {
            if (inForce.LastOrDefault(old => Overrides(row.Change, old.Change))?.Change == row.Change)
            {
                continue;
            }

            inForce = inForce.RemoveAll(old => Overrides(row.Change, old.Change));
            if (inForce.Any(old => old.Change.Element == row.Change.Element && old.Change is SetOpen)
                || !IsWritten(source.Feeder, row.Change))
            {
                inForce = [.. inForce.Add(row).OrderBy(each => each.Change.Element, StringComparer.Ordinal)];
            }

            var key = string.Join(';', inForce.Select(each => each.Change));
            known.TryAdd(key, [.. inForce.Select(each => each.Change)]);
            times.Add(row.Time);
            networks.Add((known[key], inForce));
        }
    }

    /// <summary>The changes from the written network, without those that later ones undo. Equal networks share an array.</summary>
    public ImmutableArray<NetworkChange> At(Instant time) => IndexAt(time) is >= 0 and var index ? networks[index].Changes : [];

    /// <summary>A switch or tap event for each of those changes.</summary>
    public IEnumerable<GridEvent> EventsAt(Instant time, Feeder feeder) =>
        from row in IndexAt(time) is >= 0 and var index ? networks[index].Rows : []
        let told = row.Change switch
        {
            SetOpen change => new GridEvent(GridEventKind.Switch, change.Element, change.IsOpen ? "open" : "closed", 1),
            SetTap change =>
                new GridEvent(GridEventKind.Tap, change.Element, change.Tap.ToString("0.#####", CultureInfo.InvariantCulture), 1),
            _ => null,
        }
        where told is not null
        select told with { Phases = PhasesOf(row.Change, feeder), Since = row.Time, IsTold = true };

    private static string PhasesOf(NetworkChange change, Feeder feeder) =>
        change is SetOpen { Conductor: { } conductor } ? (conductor > 3 ? "n" : conductor.ToString(CultureInfo.InvariantCulture))
        : string.Concat(
            feeder.Description!.Find(change.Element)!.Connections[^1].Conductors.Where(phase => phase is >= 1 and <= 3).Order());

    private static bool Overrides(NetworkChange change, NetworkChange old) => change.Element == old.Element && (change, old) switch
    {
        (SetOpen { Conductor: null }, SetOpen) => true,
        (SetOpen one, SetOpen other) => one.Conductor == other.Conductor,
        (SetTap one, SetTap other) => one.Winding == other.Winding,
        _ => false,
    };

    private static bool IsWritten(Feeder feeder, NetworkChange change) => (change, feeder.Description?.Find(change.Element)) switch
    {
        (SetTap tap, Transformer transformer) => transformer.Windings.ElementAtOrDefault(tap.Winding)?.Tap == tap.Tap,
        (SetOpen { IsOpen: false }, { } element) => element.IsInService && element.Connections.All(end => end.Open.IsEmpty),
        (SetOpen, { } element) => !element.IsInService || element.Connections.Any(end =>
            end.Conductors.Index().All(each => each.Item is < 1 or > 3 || end.Open.Contains(each.Index))),
        _ => false,
    };

    /// <summary>The last row at or before a time; -1 without one.</summary>
    private int IndexAt(Instant time)
    {
        var (low, high) = (0, times.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = times[middle] <= time ? (middle + 1, high) : (low, middle);
        }

        return low - 1;
    }
}
