using Mslp.Networks;
using NodaTime;

namespace Mslp.Estimation;

/// <summary>Everything that a case's files say, checked and in the project's units.</summary>
internal sealed record Case
{
    public required Feeder Feeder { get; init; }

    public required DateTimeZone Zone { get; init; }

    /// <summary>The first step. It lies on the grid of the readings.</summary>
    public required Instant From { get; init; }

    /// <summary>The end of the last step.</summary>
    public required Instant To { get; init; }

    /// <summary>Hourly, on local hours. From 8 weeks before the first step's midnight to <see cref="To"/> or the later part.</summary>
    public required History History { get; init; }

    /// <summary>The rest of a history that is too large to hold at once, in a case that was read in parts; else null.</summary>
    public LaterHistory? Later { get; init; }

    public required MeterReadings Estimation { get; init; }

    /// <summary>For scoring only: it never reaches a plugin.</summary>
    public required MeterReadings Evaluation { get; init; }

    /// <summary>For scoring only: it never reaches a plugin.</summary>
    public Truth? Truth { get; init; }

    /// <summary>What the utility has told of its switches and taps, in the order of time: every row before <see cref="To"/>.</summary>
    public ImmutableArray<Switching> Switching { get; init; } = [];

    /// <summary>Names of findings that are applied however unsure they are.</summary>
    public ImmutableArray<string> Accepted { get; init; } = [];

    /// <summary>Names of findings that are never applied.</summary>
    public ImmutableArray<string> Forbidden { get; init; } = [];

    /// <summary>Every file that was read, for the hashes in <c>run.yaml</c>.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    /// <summary>Doubts that do not stop a run.</summary>
    public ImmutableArray<InputFault> Warnings { get; init; } = [];

    public Duration Step => Estimation.Readings.Step;

    public int StepCount => Estimation.Readings.RowOf(To.PlusTicks(-1)) + 1 - Estimation.Readings.RowOf(From);

    /// <summary>Cases that cover the steps in turn, each with all the history that it needs. Mostly it is just this one.</summary>
    public IEnumerable<Case> Parts(Action<string> warn)
    {
        yield return Later is null ? this : Part(From, Later.Starts[0], History);
        for (var part = 0; part < Later?.Starts.Length; part++)
        {
            var (from, to) = (Later.Starts[part], part + 1 < Later.Starts.Length ? Later.Starts[part + 1] : To);
            yield return Part(from, to, Later.Load(new(from, to), warn));
        }
    }

    private Case Part(Instant from, Instant to, History history) => this with
    {
        From = from,
        To = to,
        History = history,
        Later = null,
        Estimation = Estimation with { Readings = Estimation.Readings.Between(history.Kw.Start, to) },
        Evaluation = Evaluation with { Readings = Evaluation.Readings.Between(history.Kw.Start, to) },
    };
}

/// <summary>The history of a case's later steps, which is loaded a few weeks at a time.</summary>
/// <param name="Starts">The first step of each later part.</param>
/// <param name="Load">Gives the history for some steps, and tells of its doubts.</param>
internal sealed record LaterHistory(ImmutableArray<Instant> Starts, Func<Interval, Action<string>, History> Load);

/// <summary>A change of the network that holds for the steps that start at or after a time.</summary>
internal sealed record Switching(Instant Time, NetworkChange Change);

/// <summary>Meters of one role, with a column of readings for each channel.</summary>
/// <param name="Metering">Channels are ordered by meter, quantity and phase, and each exists at an energised conductor.</param>
/// <param name="Readings">One row a step. It runs from 8 weeks before the first step's midnight, with NaN where nothing is known.</param>
internal sealed record MeterReadings(Metering Metering, TimeTable Readings);

/// <summary>Known voltages to neutral: three columns for each of <paramref name="Buses"/>, one row a step.</summary>
internal sealed record Truth(ImmutableArray<int> Buses, TimeTable Volts);
