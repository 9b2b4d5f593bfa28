using System.Runtime.CompilerServices;
using Mslp.Estimation;

namespace Mslp.Server.Estimation;

/// <summary>Stands before a plugin that may learn once a week, and offers it what it learned in an earlier fit.</summary>
internal sealed class WeeklyPlugin(WeeklyPlugin.Settings settings, IServiceProvider services)
    : ITopology, IScreening, ICalibration, IDisposable
{
    private readonly PluginInstance inner = new(settings.Plugin, services);

    private LearnedWeek? Known => settings.Week.Value;

    /// <param name="week">Holds the week of the feeder that the pipeline's plugins are fitting, if they are.</param>
    public static Pipeline Into(Pipeline pipeline, StrongBox<LearnedWeek?> week) => pipeline with
    {
        Plugins =
        [
            .. pipeline.Plugins.Select(plugin => plugin.Info.Contract.Interface.IsAssignableFrom(typeof(WeeklyPlugin))
                ? new ChosenPlugin(plugin.Info with { Type = typeof(WeeklyPlugin) }, new Settings(plugin, week))
                : plugin),
        ],
    };

    public TopologyFit Fit(TopologyRequest request)
    {
        var fit = ((ITopology)inner.Plugin).Fit(request with { Week = Over(request.Week, request.Day) });
        Known?.NoteUsual(fit?.Usual?.Changes ?? []);
        return fit!;
    }

    public ScreeningFit Fit(ScreeningRequest request) =>
        ((IScreening)inner.Plugin).Fit(request with { Week = Over(request.Week, request.Day) });

    public Calibration Calibrate(CalibrationRequest request) =>
        ((ICalibration)inner.Plugin).Calibrate(request with { Week = Over(request.Week, request.Day) });

    public void Dispose() => inner.Dispose();

    private IWeekStart<TRequest>? Over<TRequest>(IWeekStart<TRequest>? week, Day day) => Known?.Over(week, day.Feeder) ?? week;

    internal sealed record Settings(ChosenPlugin Plugin, StrongBox<LearnedWeek?> Week);
}
