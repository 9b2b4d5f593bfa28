using Mslp.Networks;
using Mslp.Server.Storage;
using Mslp.Server.Trust;

namespace Mslp.Server.Estimation;

/// <summary>What plugins have learned at a Monday's midnight, for one fit of a day of that week.</summary>
/// <param name="stored">By key, what is plain data. It is read from the store for each fit, and so takes no memory between them.</param>
/// <param name="held">By key, what is not, and lasts only as long as this process.</param>
internal sealed class LearnedWeek(Dictionary<string, byte[]> stored, Dictionary<string, object> held)
{
    private string usualChanges = "";
    private int depth;

    /// <summary>Whether a plugin has learned something that the store lacks.</summary>
    public bool HasGrown { get; private set; }

    /// <summary>A week that asks the engine's own only for what is not known yet.</summary>
    /// <param name="network">That of the request. It tells the parts of a town apart, and the days on which Monday cannot serve.</param>
    public IWeekStart<TRequest>? Over<TRequest>(IWeekStart<TRequest>? week, Feeder network) =>
        week is null ? null : new Start<TRequest>(this, week, network);

    /// <summary>Notes the usual network of the day. That of the Monday is found in the course of learning, and is passed over.</summary>
    public void NoteUsual(ImmutableArray<NetworkChange> changes) =>
        usualChanges = depth > 0 ? usualChanges : string.Join(' ', changes.IsDefault ? [] : changes);

    private T? Learn<TRequest, T>(IWeekStart<TRequest> week, Feeder network, Func<TRequest, T?> learn)
        where T : class
    {
        var usual = typeof(TRequest) == typeof(TopologyRequest) ? "" : usualChanges;
        var key = Token.HashOf($"{typeof(TRequest)} {typeof(T)} {usual} {string.Join('\n', network.Script)}");
        if (stored.TryGetValue(key, out var data))
        {
            return PlainData.Read<T?>(data);
        }

        if (held.TryGetValue(key, out var known))
        {
            return (T)known;
        }

        T? result;
        try
        {
            depth++;
            result = week.Learn(learn);
        }
        finally
        {
            depth--;
        }

        if (PlainData.TryWrite(result) is { } bytes)
        {
            (stored[key], HasGrown) = (bytes, true);
        }
        else
        {
            held[key] = result!;
        }

        return result;
    }

    private sealed class Start<TRequest>(LearnedWeek known, IWeekStart<TRequest> week, Feeder network) : IWeekStart<TRequest>
    {
        public T? Learn<T>(Func<TRequest, T?> learn)
            where T : class => known.Learn(week, network, learn);
    }
}
