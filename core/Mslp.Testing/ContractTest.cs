namespace Mslp.Testing;

/// <summary>
/// Tries a plugin on the <see cref="Samples"/>, in ordinary and awkward circumstances. Each method throws a
/// <see cref="ContractViolationException"/> that says what went wrong, and so works in any test framework.
/// </summary>
public static class ContractTest
{
    /// <summary>
    /// A reader recognises its sample and no file of another kind, and gives a network that solves, the same each time. Damaged
    /// copies of the sample give a network or a <see cref="BadInputException"/> that names the file, and nothing else.
    /// </summary>
    /// <param name="plugin">The reader.</param>
    /// <param name="sample">A small network in its format: a file, or a folder with all of its files.</param>
    public static void Verify(INetworkReader plugin, string sample) => ReaderChecks.Verify(plugin, sample);

    /// <summary>A forecast has a number for every load and step, with or without history, and is the same when asked for again.</summary>
    public static void Verify(IInputPreparation plugin) => Demands.OnEveryDay(day => LearningChecks.Forecast(plugin.Prepare(day), day));

    /// <summary>Each load's shares add up to 1, with or without readings, and are the same when asked for again.</summary>
    public static void Verify(IPhaseDisaggregation plugin) => Demands.OnEveryDay(day => LearningChecks.Splits(plugin.Split(day), day));

    /// <summary>Solutions obey Kirchhoff's current law and do not depend on earlier ones. An impossible state is a failure.</summary>
    public static void Verify(IPowerFlow plugin) => PowerFlowChecks.Verify(plugin);

    /// <summary>The derivatives match central differences to 1% of each channel's largest.</summary>
    public static void Verify(ISensitivity plugin) => StageChecks.Verify(plugin);

    /// <summary>Stages bring the meters' voltages nearer to their readings, cope with missing ones, and forget earlier steps.</summary>
    public static void Verify(ICorrection plugin) => StageChecks.Verify(plugin);

    /// <summary>A program solved by hand matches with its duals, and one without an optimum is reported as such.</summary>
    public static void Verify(ILpSolver plugin) => SolverChecks.Verify(plugin);

    /// <summary>The corrections have the feeder's shape, with or without a past, and are the same when asked for again.</summary>
    public static void Verify(ICalibration plugin) => Demands.OnEveryDay(day => LearningChecks.Calibration(plugin, day));

    /// <summary>Right records are left alone, with or without a past, and the findings are the same when asked for again.</summary>
    public static void Verify(IAudit plugin) => Demands.OnEveryDay(day => AuditChecks.Findings(plugin, day));

    /// <summary>A grid that is as written raises no event, any changes fit the network, and two trackers of one day agree.</summary>
    public static void Verify(ITopology plugin) => Demands.OnEveryDay(day => TopologyChecks.States(plugin, day));

    /// <summary>Screening only ever removes readings, and its verdict on a step does not depend on the order of the steps.</summary>
    public static void Verify(IScreening plugin) => Demands.OnEveryDay(day => ScreeningChecks.Verdicts(plugin, day));
}
