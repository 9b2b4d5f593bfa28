using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Mslp.Estimation;
using Mslp.Server.Feeders;

namespace Mslp.Server.Estimation;

/// <summary>
/// Lends plugin instances to whichever feeder is being worked on, so that there are about as many as cores, not as feeders.
/// </summary>
internal sealed class PartsPool(ServerSettings settings, ILogger<PartsPool> log) : IDisposable
{
    private const int PipelinesKept = 8;
    private const int WarningsRemembered = 10_000;

    private readonly List<Lent> idle = [];
    private readonly ConcurrentDictionary<(string Feeder, string Text), bool> warned = [];

    /// <param name="week">What the plugins have learned of the feeder, for work that fits a day.</param>
    public T Use<T>(string feeder, Definition definition, LearnedWeek? week, Func<PipelineParts, T> work)
    {
        var lent = TakeIdle(definition.PipelineYaml) ?? new Lent(definition.PipelineYaml, definition.Pipeline, Warn);
        (lent.Feeder, lent.Week.Value) = (feeder, week);
        T result;
        try
        {
            result = work(lent.Parts);
        }
        catch
        {
            // A plugin that threw may be in any state, and the next feeder must not inherit it.
            lent.Parts.Dispose();
            throw;
        }

        lent.Week.Value = null;
        lock (idle)
        {
            idle.Add(lent);
            if (idle.Count > PipelinesKept * settings.Jobs)
            {
                idle[0].Parts.Dispose();
                idle.RemoveAt(0);
            }
        }

        return result;
    }

    public void Dispose()
    {
        lock (idle)
        {
            idle.ForEach(lent => lent.Parts.Dispose());
            idle.Clear();
        }
    }

    private Lent? TakeIdle(string key)
    {
        lock (idle)
        {
            var lent = idle.FindLast(lent => lent.Key == key);
            return lent is not null && idle.Remove(lent) ? lent : null;
        }
    }

    private void Warn(string feeder, string text)
    {
        if (warned.TryAdd((feeder, text), true))
        {
            log.FeederWarning(feeder, Log.OneLine(text));
            if (warned.Count > WarningsRemembered)
            {
                warned.Clear();
            }
        }
    }

    private sealed class Lent
    {
        public Lent(string key, Pipeline pipeline, Action<string, string> warn) =>
            (Key, Parts) = (key, WeeklyPlugin.Into(pipeline, Week).Compose(text => warn(Feeder, text)));

        public string Key { get; }

        public PipelineParts Parts { get; }

        public StrongBox<LearnedWeek?> Week { get; } = new();

        public string Feeder { get; set; } = "";
    }
}
