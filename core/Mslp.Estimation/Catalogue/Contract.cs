namespace Mslp.Estimation.Catalogue;

/// <summary>One kind of plugin, and the section of a pipeline that chooses it.</summary>
/// <param name="Key">The section's key.</param>
/// <param name="Interface">What its plugins implement.</param>
/// <param name="DefaultPlugin">The plugin of a pipeline that leaves the section out.</param>
/// <param name="Gives">A line of help.</param>
internal sealed record Contract(string Key, Type Interface, string DefaultPlugin, string Gives)
{
    /// <summary>Those that a pipeline chooses a plugin for.</summary>
    public static ImmutableArray<Contract> All { get; } =
    [
        new("input", typeof(IInputPreparation), "hourly-average", "What each load is expected to draw."),
        new("phases", typeof(IPhaseDisaggregation), "equal", "Each load's share on each phase."),
        new("power-flow", typeof(IPowerFlow), "native", "The phasor at every conductor."),
        new("sensitivity", typeof(ISensitivity), "analytic", "How each reading changes per kW, per kvar and per source volt."),
        new("correction", typeof(ICorrection), "paper-lp", "One stage's change of the injections and the source voltage."),
        new("solver", typeof(ILpSolver), "highs", "The optimum of a sparse linear program."),
        new("calibration", typeof(ICalibration), "none", "Corrections to meters, phase shares and the model, learned from the past."),
        new("screening", typeof(IScreening), "none", "Which readings to leave out, and why."),
        new("audit", typeof(IAudit), "none", "Where the records are wrong, learned from the past."),
        new("topology", typeof(ITopology), "none", "What is open, closed or tapped at each step."),
    ];

    public static Contract Reader { get; } =
        new("reader", typeof(INetworkReader), "", "A network from its files, chosen by their content.");

    public static ImmutableArray<Contract> Known { get; } = [.. All, Reader];

    public static Contract Of<T>()
        where T : IPlugin => All.First(contract => contract.Interface == typeof(T));
}
