using BenchmarkDotNet.Attributes;
using Mslp.Cases;
using Mslp.Engine.Pipelines;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Results;
using Mslp.Tests;

namespace Mslp.Benchmarks;

/// <summary>
/// The parts of a step, once warm. Each call takes the next of a day's priors or steps, so that none finds its answer waiting.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    internal const string CaseVariable = "MSLP_BENCHMARK_CASE";

    private const int LargestFileBytes = 200_000_000;

    private readonly Stack<IDisposable> owned = [];
    private readonly Dictionary<string, MeteredFeeder> models = [];
    private readonly Dictionary<string, StepEstimator> estimators = [];
    private FittedDay day = null!;
    private VoltagesWriter voltages = null!;
    private VoltagesWriter voltagesToFile = null!;
    private FileStream file = null!;
    private StepEstimate solved = null!;
    private readonly EstimatePool pool = new();
    private int calls;

    public static IEnumerable<string> Engines =>
        Environment.GetEnvironmentVariable("DSS_CAPI_LIBRARY") is null ? ["native"] : ["native", "opendss"];

    private Prior NextPrior => day.Priors[4 * calls++ % day.Priors.Length];

    [GlobalSetup]
    public void Prepare()
    {
        var (input, catalogue) = (CaseReader.Read(Environment.GetEnvironmentVariable(CaseVariable)!), PluginCatalogue.Load([]));
        PipelineParts PartsOf(Pipeline pipeline) => Own(pipeline.Compose(_ => { }));
        day = FittedDay.Fit(input, input.From.InZone(input.Zone).Date, PartsOf(PipelineReader.Read("fast", [], catalogue)));
        foreach (var engine in Engines)
        {
            models[engine] = Own(new MeteredFeeder(
                input.Feeder, day.Metering, PartsOf(PipelineReader.Read("fast", [$"power-flow.use={engine}"], catalogue))));
        }

        foreach (var pipeline in new[] { PipelineReader.Read("fast", [], catalogue), PipelineReader.Read("default", [], catalogue) })
        {
            estimators[pipeline.Name] = Own(new StepEstimator(input, day, PartsOf(pipeline), pipeline.Stages, pool));
        }

        (voltages, solved) = (new VoltagesWriter(Stream.Null, input.Feeder), estimators["fast"].Estimate(day.Times[0]));
        var path = Own(new ScratchFolder()).PathOf("voltages.csv");
        file = Own(new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0));
        voltagesToFile = new VoltagesWriter(file, input.Feeder);
    }

    [GlobalCleanup]
    public void Release()
    {
        while (owned.TryPop(out var one))
        {
            one.Dispose();
        }
    }

    /// <summary>Every conductor's voltage for a new demand.</summary>
    [Benchmark]
    [ArgumentsSource(nameof(Engines))]
    public int PowerFlow(string part) =>
        models[part].Solve(new PowerFlowRequest(NextPrior.Mean) { Tolerance = StageLoop.PowerFlowTolerance }).Volts.Length;

    [Benchmark]
    public int Linearise() => models["native"].Linearise(NextPrior.Mean)!.Channels;

    [Benchmark]
    [Arguments("fast")]
    [Arguments("default")]
    public int Estimate(string part)
    {
        var estimate = estimators[part].Estimate(day.Times[calls++ % day.Times.Length]);
        pool.Return(estimate);
        return estimate.Stages;
    }

    [Benchmark]
    public void FormatVoltages() => voltages.Add(solved);

    /// <summary>To a growing file, which is emptied now and then.</summary>
    [Benchmark]
    public void WriteVoltages()
    {
        voltagesToFile.Add(solved);
        if (file.Position > LargestFileBytes)
        {
            file.SetLength(0);
        }
    }

    private T Own<T>(T one)
        where T : IDisposable
    {
        owned.Push(one);
        return one;
    }
}
