using NodaTime;

namespace Mslp.Estimation.Parts;

/// <summary>One step of some parts that were estimated as one.</summary>
/// <param name="Group">Their numbers in the <see cref="Partition"/>.</param>
internal sealed record PartStep(ImmutableArray<int> Group, PartCase Case, StepEstimate Estimate)
{
    public NetworkPart Part => Case.Part;

    /// <summary>The whole's index into <see cref="StepEstimate.Volts"/> for one of the part's.</summary>
    public int PhaseOf(int own) => (3 * Part.Buses[own / 3]) + (own % 3);
}

/// <summary>Puts the estimates of a network's parts together. A part that has failed is unknown, and does not fail the others.</summary>
internal sealed class StepMerge(Case whole, EstimatePool? pool)
{
    private const int MostNamed = 4;

    private MergedFeeder? merged;

    public StepEstimate Of(Instant time, List<PartStep> parts)
    {
        ImmutableArray<(NetworkPart, Feeder)> solved = [.. parts.Select(part => (part.Part, part.Estimate.Feeder))];
        merged = merged?.IsOf(solved) == true ? merged : new MergedFeeder(whole.Feeder, solved);
        var step = new StepEstimate(time, StatusOf(parts))
        {
            Feeder = merged.Feeder,
            Stages = parts.Max(part => part.Estimate.Stages),
            Note = NoteOf(parts),
            Rejections =
            [
                .. from part in parts
                   from rejection in part.Estimate.Rejections
                   let channel = part.Case.EstimationChannels[rejection.Channel]
                   orderby channel
                   select rejection with { Channel = channel },
            ],
            Events = [.. parts.SelectMany(part => part.Estimate.Events)],
        };
        return step.Status == StepStatus.Failed ? step : WithNumbers(step, parts);
    }

    private static StepStatus StatusOf(List<PartStep> parts) => new[] { StepStatus.StageLimit, StepStatus.Converged, StepStatus.PriorOnly }
        .FirstOrDefault(status => parts.Exists(part => part.Estimate.Status == status), StepStatus.Failed);

    private static string NoteOf(List<PartStep> parts) => string.Join(
        "; ",
        from part in parts
        where part.Estimate.Note != ""
        group part.Part.Name by part.Estimate.Note into same
        let more = same.Count() > MostNamed ? $" and {same.Count() - MostNamed} more" : ""
        select same.Count() == parts.Count ? same.Key : $"{string.Join(", ", same.Take(MostNamed))}{more}: {same.Key}");

    /// <summary>The volts that a part gives up on: all that it has, if it has failed.</summary>
    private static IEnumerable<int> Unknown(PartStep part) => part.Estimate.Status != StepStatus.Failed ? part.Estimate.Unknown
        : Enumerable.Range(0, 3 * part.Part.Buses.Length).Where(at => part.Part.Feeder.ToNeutral(at / 3, (at % 3) + 1) is not null);

    private static ImmutableArray<int> Phases(List<PartStep> parts, Func<PartStep, IEnumerable<int>> own) =>
        [.. parts.SelectMany(part => own(part).Select(part.PhaseOf)).Order()];

    private static T[] Filled<T>(int length, T[]? reusable, T value)
    {
        var array = reusable?.Length == length ? reusable : new T[length];
        Array.Fill(array, value);
        return array;
    }

    /// <summary>Copies each run of <paramref name="width"/> values to its place. A part that has no values is unknown.</summary>
    private static void Scatter<T>(T[] values, ImmutableArray<int> places, int width, T[] into, T unknown)
    {
        for (var own = 0; own < places.Length && into.Length > 0; own++)
        {
            for (var offset = 0; offset < width; offset++)
            {
                into[(width * places[own]) + offset] = values.Length == 0 ? unknown : values[(width * own) + offset];
            }
        }
    }

    private StepEstimate WithNumbers(StepEstimate step, List<PartStep> parts)
    {
        var (old, feeder, withheld) = (pool?.TryTake(), step.Feeder, whole.Evaluation.Metering.Channels.Length);
        double[] Blank(int length, double[]? reusable) => Filled(length, reusable, double.NaN);
        step = step with
        {
            NodeVolts = Filled(feeder.Nodes.Length, old?.NodeVolts, Complex.Zero),
            Volts = Blank(3 * feeder.Buses.Length, old?.Volts),
            SpreadVolts = Blank(parts.Exists(part => part.Estimate.SpreadVolts.Length > 0) ? 3 * feeder.Buses.Length : 0, old?.SpreadVolts),
            State = Blank(feeder.State.Count, old?.State),
            Estimated = Blank(whole.Estimation.Metering.Channels.Length, old?.Estimated),
            Withheld = Blank(withheld, old?.Withheld),
            WithheldFromPrior = Blank(withheld, old?.WithheldFromPrior),
            Unsupplied = Phases(parts, part => part.Estimate.Unsupplied),
            Unknown = Phases(parts, Unknown),
            Unexplained = parts.Max(part => part.Estimate.Unexplained),
        };
        foreach (var (index, (_, part, own)) in parts.Index())
        {
            Scatter(own.NodeVolts, part.Part.Nodes, 1, step.NodeVolts, new Complex(double.NaN, double.NaN));
            Scatter(own.Volts, part.Part.Buses, 3, step.Volts, double.NaN);
            Scatter(own.SpreadVolts, part.Part.Buses, 3, step.SpreadVolts, double.NaN);
            Scatter(own.State, merged!.States[index], 1, step.State, double.NaN);
            Scatter(own.Estimated, part.EstimationChannels, 1, step.Estimated, double.NaN);
            Scatter(own.Withheld, part.EvaluationChannels, 1, step.Withheld, double.NaN);
            Scatter(own.WithheldFromPrior, part.EvaluationChannels, 1, step.WithheldFromPrior, double.NaN);
        }

        return step;
    }
}
