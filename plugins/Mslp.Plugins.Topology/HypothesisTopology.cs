using Mslp.Plugins.Topology.Hypotheses;
using Mslp.Plugins.Topology.Models;
using Mslp.Plugins.Topology.States;

namespace Mslp.Plugins.Topology;

[Plugin("hypotheses", "Finds lost supply, broken neutrals, switching and taps, by weighing them against meter faults and unusual loads.")]
internal sealed class HypothesisTopology(PluginContext context) : ITopology
{
    // Errors are learned from at most so many rows, spread over the whole past. Only a switching needs them so exactly.
    private const int SampleRows = 384;
    private const int SampleRowsWithoutSwitching = 128;

    // The latest hours are followed in full, so that what began in them is known at midnight.
    private const double FollowedHours = 12;

    // When more than this share of them needs much explaining, the model and the meters are simply less exact than stated.
    private const double MostDisturbed = 0.7;

    // Power that is unforeseen in more than this share of the past is a poor forecast, and calibration cannot do without those rows.
    private const double MostWithExtraLoad = 0.4;

    private MeteredNetwork? network;

    public TopologyFit Fit(TopologyRequest request)
    {
        var (day, past) = (request.Day, request.Day.Readings);
        if (day.Times.IsEmpty || day.Metering.Channels.IsEmpty || day.Feeder.Description is null)
        {
            return new NoTopology().Fit(request);
        }

        network = network?.Serves(day) == true ? network : new MeteredNetwork(day);
        var setting = new DaySetting(request, network);
        if (setting.ModelOf(Configuration.AsTold(request.Told.FirstOrDefault([]))) is not { } first)
        {
            return new NoTopology().Fit(request);
        }

        if (setting.MostSwitchings == 0 && first.Switched.Moves.Length > 0)
        {
            context.Warn("Switching is not looked for where one source feeds so many meters. Tell it in the case's switching table.");
        }

        // An event must not be learned as the meters' error, and their errors must be known to see small events. So a first pass,
        // which knows nothing, finds a sample to learn from, and a second follows every row.
        var stated = new ErrorModel(setting, null);
        var (usual, sample, disturbed) = Sample(request, stated, first, Scope.Hypotheses);
        if (disturbed > MostDisturbed)
        {
            (usual, sample, _) = Sample(request, stated, first, Scope.Taps);
        }

        var learned = LearnedErrors.From(setting, usual, sample);
        var errors = new ErrorModel(setting, learned is null ? null : learned with { Persistence = Persistence(setting, learned, past) });
        var (tracker, referred) = (new Tracker(errors, errors.Of(first)), new UsualReadings(errors, errors.Of(usual)));
        var followed = Follow(request, tracker, referred, new QuietRows(errors, errors.Of(usual)), usual);
        return new TopologyFit(new Fitted(setting, tracker, referred)) { Usual = followed };
    }

    /// <summary>The configuration that most rows had, the residuals of its sound channels, and the share of disturbed rows.</summary>
    private static (NetworkModel, List<PastResiduals>, double) Sample(
        TopologyRequest request, ErrorModel errors, NetworkModel first, Scope scope)
    {
        var (past, tracker) = (request.Day.Readings, new Tracker(errors, errors.Of(first)));
        var wanted = errors.Of(first).Switchings.Length > 0 ? SampleRows : SampleRowsWithoutSwitching;
        var (firstStep, stride) = (errors.Day.Steps.FirstOf(past), ((past.Rows + wanted - 1) / wanted) | 1);
        var (models, rows) = (new List<NetworkModel>(), new List<List<PastResiduals>>());
        double read = 0, disturbed = 0;
        for (var row = (past.Rows + stride - 1) % stride; row < past.Rows; row += stride)
        {
            tracker.Advance(past.Row(row), firstStep + row, request.Told[row], scope);
            tracker.OpenOnLeader();
            double[] residuals = [.. tracker.Test.Residuals];
            var disturbances = tracker.Leader.Disturbances;
            foreach (var disturbance in disturbances)
            {
                Array.ForEach(disturbance.Spoils ?? [], channel => residuals[channel] = double.NaN);
            }

            read += tracker.Test.Misfit.Used > 0 ? 1 : 0;
            disturbed += tracker.Test.Misfit.Used > 0 && disturbances is not ([] or [MeterFault]) ? 1 : 0;
            var isUsable = tracker.Test.Misfit.Used > 0 && Array.TrueForAll(disturbances, disturbance => disturbance.Spoils is not null);
            if (!models.Contains(tracker.Leader.Network.Model))
            {
                models.Add(tracker.Leader.Network.Model);
                rows.Add([]);
            }

            rows[models.IndexOf(tracker.Leader.Network.Model)].AddRange(isUsable ? [new PastResiduals(firstStep + row, residuals)] : []);
        }

        var most = rows.MaxBy(own => own.Count);
        return (most is null ? first : models[rows.IndexOf(most)], most ?? [], disturbed / Math.Max(read, 1));
    }

    /// <summary>The correlation of the active powers' and currents' residuals with those of the row before, over the last days.</summary>
    private static double Persistence(DaySetting day, LearnedErrors learned, TimeTable past)
    {
        var firstStep = day.Steps.FirstOf(past);
        double products = 0, squares = 0;
        foreach (var channel in day.Observed.Where(channel => channel.Quantity is Quantity.Kw or Quantity.Amps))
        {
            var before = double.NaN;
            for (var row = Math.Max(past.Rows - SampleRows, 0); row < past.Rows; row++)
            {
                var spread = learned.Usual.PeriodAt(firstStep + row).LoadSpreads[channel] + day.Observed.Floors[channel];
                var now = Math.Clamp(
                    (past[row, channel] - learned.Usual.ExpectedAt(firstStep + row)[channel] - learned.Offsets[channel]) / spread, -3, 3);
                (products, squares) = double.IsNaN(now * before) ? (products, squares) : (products + (now * before), squares + (now * now));
                before = now;
            }
        }

        return Math.Clamp(squares > 0 ? products / squares : 0, 0.3, 0.9);
    }

    private static UsualNetwork Follow(
        TopologyRequest request, Tracker tracker, UsualReadings referred, QuietRows quiet, NetworkModel usual)
    {
        var past = request.Day.Readings;
        var (firstStep, columns) = (tracker.Test.Day.Steps.FirstOf(past), past.Columns);
        var (values, isExact) = (GC.AllocateUninitializedArray<double>(past.Rows * columns), new bool[past.Rows]);
        var withExtraLoad = new List<(int Row, double[] Readings)>();
        var firstFollowed = past.Rows - (FollowedHours / tracker.Test.Day.Steps.Hours);
        for (int row = 0, revised = 0, next = 0; row < past.Rows; row++)
        {
            if (row > 0 && row < firstFollowed && request.Told[row] == tracker.Told && (next < row || IsAtRest())
                && quiet.IsQuiet(past.Row(row - 1), past.Row(row), firstStep + row))
            {
                isExact[row] = true;
                past.Row(row).CopyTo(values.AsSpan(row * columns));
                continue;
            }

            // A loss of supply is held against the row before it.
            if (next < row)
            {
                tracker.Advance(past.Row(row - 1), firstStep + row - 1, request.Told[row - 1]);
            }

            next = row + 1;
            tracker.Advance(past.Row(row), firstStep + row, request.Told[row]);
            for (var mistaken = Math.Max(tracker.MistakenSince - firstStep, revised); mistaken < row; revised = ++mistaken)
            {
                values.AsSpan(mistaken * columns, columns).Fill(double.NaN);
            }

            isExact[row] = referred.IsExact(tracker);
            if (referred.IsAsRead(tracker))
            {
                past.Row(row).CopyTo(values.AsSpan(row * columns));
            }
            else
            {
                referred.Write(tracker, values.AsSpan(row * columns, columns));
            }

            if (!isExact[row] && referred.IsOnUsual(tracker))
            {
                withExtraLoad.Add((row, past.Row(row).ToArray()));
                tracker.Test.ToWrittenTaps(withExtraLoad[^1].Readings, tracker.Taps.Found);
            }
        }

        foreach (var (row, readings) in withExtraLoad.Count > MostWithExtraLoad * past.Rows ? withExtraLoad : [])
        {
            readings.CopyTo(values, row * columns);
            isExact[row] = true;
        }

        return new UsualNetwork(
            usual.Configuration.Changes, new TimeTable(past.Start, past.Step, past.Rows, columns, values), [.. isExact]);

        bool IsAtRest() => tracker.IsIdle && referred.IsAsRead(tracker);
    }

    private sealed record Fitted(DaySetting Day, Tracker AtMidnight, UsualReadings Referred) : IFittedTopology
    {
        public ITopologyTracker Open() => new DayTracker(Day, AtMidnight.Copy(), Referred);
    }

    private sealed class DayTracker(DaySetting day, Tracker tracker, UsualReadings referred) : ITopologyTracker
    {
        public GridState Follow(TopologyStep current)
        {
            tracker.Advance(current.Readings.Span, current.Step, current.Told);
            var isPlain = referred.IsAsRead(tracker) && current.Told.IsEmpty && tracker.Leader.Network.Model.Configuration.Found.IsEmpty
                && tracker.Supply.Interruptions.IsEmpty && tracker.Shifts.IsEmpty && day.Observed.Controls.IsEmpty
                && !tracker.Rivals.IsContested(StateBuilder.Credible);
            if (isPlain)
            {
                return GridState.AsTold;
            }

            var usual = new double[day.Observed.Metered];
            referred.Write(tracker, usual);
            return new StateBuilder(tracker).Build() with { UsualReadings = [.. usual] };
        }
    }
}
