using Mslp.Engine.Pipelines;
using Mslp.Engine.Simulation;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Estimation.Scoring;

namespace Mslp.Engine.Tests.Runs;

/// <summary>Runs the shipped pipelines on cases in memory.</summary>
internal static class ShippedRuns
{
    private static readonly PluginCatalogue Catalogue = PluginCatalogue.Load([]);

    public static Feeder VillageFeeder { get; } = DssReader.Parse(DemoCase.Network).Feeder;

    public static Case Village { get; } = SimulatedCase.Of(VillageFeeder, new SimulationOptions { PastDays = 8 });

    public static IEnumerable<string> WithoutOpenDss() =>
        Directory.GetFiles(Checkout.PathOf("config"), "*.yaml").Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name => !name.Contains("opendss", StringComparison.Ordinal)).Order();

    public static Pipeline Pipeline(string name, params string[] sets) => PipelineReader.Read(name, sets, Catalogue);

    public static List<StepEstimate> Steps(Case input, Pipeline pipeline, int jobs = 1) =>
        [.. new CaseEstimator(input, pipeline, jobs, _ => { }).Steps(CancellationToken.None)];

    /// <summary>Scores a run, in which every step must have an estimate.</summary>
    public static Scorer Score(Case input, string pipeline, params string[] sets)
    {
        var (scorer, steps) = (new Scorer(input), Steps(input, Pipeline(pipeline, sets), jobs: 2));
        var live = Enumerable.Range(0, 3 * input.Feeder.Buses.Length).Count(at => input.Feeder.ToNeutral(at / 3, (at % 3) + 1) is not null);
        Assert.That(steps.Select(step => step.Volts.Count(double.IsFinite)), Has.Exactly(input.StepCount).EqualTo(live));
        steps.ForEach(scorer.Add);
        return scorer;
    }

    /// <summary>The case as if only the chosen estimation meters existed.</summary>
    public static Case Keeping(this Case input, Func<Meter, bool> keep)
    {
        var (metering, readings) = input.Estimation;
        ImmutableArray<Meter> meters = [.. metering.Meters.Where(keep)];
        var channels = metering.Channels.Index().Where(channel => keep(metering.Meters[channel.Item.Meter])).ToList();
        double[] values =
            [.. Enumerable.Range(0, readings.Rows).SelectMany(row => channels.Select(channel => readings[row, channel.Index]))];
        return input with
        {
            Estimation = new(
                new(meters, [.. channels.Select(
                    channel => channel.Item with { Meter = meters.IndexOf(metering.Meters[channel.Item.Meter]) })]),
                new(readings.Start, readings.Step, readings.Rows, channels.Count, values)),
        };
    }

    /// <summary>A copy in which each value is a function of its row, its column and the old value.</summary>
    public static TimeTable Changed(this TimeTable table, Func<int, int, double, double> change) => new(
        table.Start,
        table.Step,
        table.Rows,
        table.Columns,
        [.. Enumerable.Range(0, table.Rows)
            .SelectMany(row => table.Row(row).ToArray().Select((value, column) => change(row, column, value)))]);
}
