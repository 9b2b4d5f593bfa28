using System.Globalization;
using System.Text;
using Mslp.Cases.Networks;
using Mslp.Engine.Pipelines;
using Mslp.Results;

namespace Mslp.Engine.Simulation;

/// <summary>What a simulation wrote.</summary>
/// <param name="Scale">The factor on all powers that lets the feeder carry them.</param>
internal sealed record SimulationSummary(string Folder, int Meters, int EvaluationMeters, double Scale)
{
    public ImmutableArray<InputFault> Warnings { get; init; } = [];

    public int Events { get; init; }

    public int Faults { get; init; }
}

/// <summary>Writes a case with a known truth, which needs nothing outside its folder.</summary>
internal static class CaseSimulator
{
    /// <param name="progress">Told after each step how many are done.</param>
    public static SimulationSummary Write(
        string network,
        string outFolder,
        SimulationOptions options,
        NetworkReaders? readers = null,
        Action<int>? progress = null,
        CancellationToken cancellation = default)
    {
        var model = (readers ?? NetworkReaders.BuiltIn).Read(network);
        return Write(model, NetworkCopy.Of(network, model), outFolder, options, progress, cancellation);
    }

    public static SimulationSummary Write(
        NetworkModel model, NetworkCopy copy, string outFolder, SimulationOptions options, Action<int>? progress,
        CancellationToken cancellation)
    {
        using var folder = new SimulatedFolder(outFolder);
        var caseFile = folder.Create("case.yaml");
        var simulated = new SimulatedFeeder(model.Feeder, options);
        copy = ReferenceEquals(simulated.Written, model.Feeder) ? copy : NetworkCopy.OfScript(simulated.Written);
        foreach (var (name, content) in copy.Files)
        {
            folder.Create(name).Write(content);
        }

        caseFile.Write(Encoding.UTF8.GetBytes(CaseYaml(simulated, copy.Master)));
        SimulatedTables.Write(simulated, new(simulated.Written, copy.IsScript), folder.Create, progress ?? (_ => { }), cancellation);
        AnswerFiles.Write(simulated, folder.Create);
        folder.Commit();
        return new(folder.Root, simulated.Layout.Estimation.Meters.Length, simulated.Layout.Evaluation.Meters.Length, simulated.Scale)
        {
            Warnings = model.Warnings,
            Events = simulated.Events.Length,
            Faults = simulated.Records.Faults.Length,
        };
    }

    private static string CaseYaml(SimulatedFeeder simulated, string network)
    {
        var options = simulated.Options;
        return string.Create(
            CultureInfo.InvariantCulture,
            $"""
            # Simulated by MSLP: nothing here was measured. Seed {options.Seed}, solar share {options.SolarShare}, demand scaled by {simulated.Scale:G3}.
            # True line lengths differ from the network's by {options.LengthErrorPercent}%; meter errors are {options.MeterErrorScale} times the usual.
            network: {SettingText.Of(network)}
            meters: meters.csv
            history: history.csv
            readings: readings.csv
            truth: truth.csv{(options.EventsAreTold ? "\nswitching: switching.csv" : "")}
            time-zone: UTC
            from: {CsvWriter.Format(options.From)}
            to: {CsvWriter.Format(options.To)}
            step: {SimulationOptions.Step.TotalMinutes}min

            """).ReplaceLineEndings("\n");
    }
}
