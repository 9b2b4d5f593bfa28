using Mslp.Cases;
using Mslp.Engine.Pipelines;
using Mslp.Engine.Runs;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;

namespace Mslp.Engine;

/// <summary>Estimates cases in process. Keep one and share it between threads: the plugins that it loads stay loaded.</summary>
public sealed class Estimator
{
    private readonly EstimatorOptions options;
    private readonly Pipeline pipeline;

    /// <summary>Loads the plugins that the pipeline names.</summary>
    /// <exception cref="BadInputException">The pipeline has faults, or two plugins have one name.</exception>
    public Estimator(EstimatorOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Jobs, 1);
        this.options = options;
        var catalogue = PluginCatalogue.Load(options.PluginFolders);
        Warn(catalogue.Warnings);
        pipeline = PipelineReader.Read(options.Pipeline, options.Set, catalogue);
    }

    /// <summary>Reads a case at once, and estimates its steps in order as they are enumerated. It writes no file.</summary>
    /// <param name="casePath">A case's folder, or its <c>case.yaml</c>.</param>
    /// <param name="cancellation">Stops the enumeration.</param>
    /// <exception cref="BadInputException">The case has faults.</exception>
    public IEnumerable<EstimatedStep> Estimate(string casePath, CancellationToken cancellation = default)
    {
        var input = CaseReader.Read(casePath, readers: new(pipeline));
        Warn(input.Warnings);
        return new CaseEstimator(input, pipeline, options.Jobs, options.Warn).PassingSteps(cancellation).Select(Describe);
    }

    /// <summary>Does what <c>mslp estimate</c> does: estimates a case, and writes every result file and the report.</summary>
    /// <param name="casePath">A case's folder, or its <c>case.yaml</c>.</param>
    /// <param name="outFolder">Where the files go. Earlier results are replaced only when the run has ended.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="BadInputException">The case has faults.</exception>
    public EstimateSummary Run(string casePath, string outFolder, CancellationToken cancellation = default)
    {
        var summary = EstimateRun.Run(CaseReader.Read(casePath, readers: new(pipeline)), pipeline, outFolder, new RunOptions
        {
            CaseName = Path.GetFileName(CaseLocation.FolderOf(casePath)),
            Jobs = options.Jobs,
            Warn = options.Warn,
            Cancellation = cancellation,
        });
        return new EstimateSummary
        {
            Steps = summary.StepCount,
            FailedSteps = summary.FailedSteps,
            WithheldErrorVolts = summary.Metrics.Withheld?.Mae,
            TruthErrorVolts = summary.Metrics.Truth?.Mae,
        };
    }

    private static EstimatedStep Describe(StepEstimate step) => new()
    {
        Time = step.Time,
        Status = StatusNames.Of(step.Status),
        Note = step.Note,
        Voltages =
        [
            .. Enumerable.Range(0, step.Volts.Length)
                .Where(index => !double.IsNaN(step.Volts[index]))
                .Select(index => new PhaseVoltage(step.Feeder.Buses[index / 3].Name, (index % 3) + 1, step.Volts[index])
                {
                    SpreadVolts = step.SpreadVolts.Length == 0 || double.IsNaN(step.SpreadVolts[index]) ? null : step.SpreadVolts[index],
                }),
        ],
    };

    private void Warn(ImmutableArray<InputFault> doubts)
    {
        foreach (var doubt in doubts)
        {
            options.Warn(doubt.ToString());
        }
    }
}
