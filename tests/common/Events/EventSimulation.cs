using Mslp.Estimation;
using Mslp.Grid;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using Mslp.Networks;
using NodaTime;

namespace Mslp.Tests.Events;

/// <summary>
/// Simulates a case in which things happen, on any feeder. Demand is log-normal about a daily shape, lines are 5% off, tap controls
/// are followed, and meters have 0.1% of gain error, 0.05 V of noise and 1% on flows.
/// </summary>
internal sealed record EventSimulation(Feeder Written, Metering Metering, int Seed)
{
    private const int PerDay = 96;

    public static Instant From { get; } = Instant.FromUtc(2025, 6, 16, 0, 0);

    public static Duration Step { get; } = Duration.FromMinutes(15);

    public int PastDays { get; init; } = 7;

    public int Days { get; init; } = 1;

    /// <summary>The share of the loads that have 4 kW of solar, which their history knows.</summary>
    public double SolarShare { get; init; }

    /// <summary>The mean power of a phase of a load.</summary>
    public double MeanKw { get; init; } = 0.9;

    public Case With(params Happening[] happenings)
    {
        var (random, loads, rows) = (new Random(Seed), Written.Loads, (PastDays + Days) * PerDay);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        double Wander(double last, double memory) => (memory * last) + (Math.Sqrt(1 - (memory * memory)) * Normal());
        var actual = new ActualGrid(Written.WithLengthFactors([.. Written.Branches.Select(_ => 1 + (0.05 * Normal()))]), Metering);
        double[] sizes = [.. loads.Select(_ => MeanKw * Math.Exp(0.3 * Normal()))];
        double[] gains = [.. Metering.Channels.Select(_ => 1 + (1e-3 * Normal()))];
        double[] panels = [.. loads.Select(_ => random.NextDouble() < SolarShare ? 4 : 0)];
        double[][] own = [.. loads.Select(load => new double[load.Ports.Length])];
        double[] kw = new double[rows / 4 * loads.Length], kvar = new double[kw.Length];
        List<double> readings = [], truth = [];
        double shared = 0, source = 0, clouds = 0;
        for (var row = 0; row < rows; row++)
        {
            var (step, hour) = (row - (PastDays * PerDay), row % PerDay / 4.0);
            var now = happenings.Where(happening => step >= happening.From && step < happening.To).ToList();
            (shared, source, clouds) = (Wander(shared, 0.9), Wander(source, 0.97), Wander(clouds, 0.9));
            var shape = 0.6 + (0.5 * Math.Exp(-Math.Pow((hour - 8) / 2, 2))) + Math.Exp(-Math.Pow((hour - 19) / 2.5, 2))
                + (hour is > 7 and < 22 ? 0.2 : 0);
            var sun = Math.Max(Math.Sin(Math.PI * (hour - 5) / 14), 0) * Math.Clamp(0.8 + (0.2 * clouds), 0.1, 1)
                * (hour is > 5 and < 19 ? 1 : 0);
            var powers = new Complex[loads.Length][];
            for (var load = 0; load < loads.Length; load++)
            {
                own[load] = [.. own[load].Select(last => Wander(last, 0.6))];
                powers[load] =
                    [.. own[load].Select(deviation => sizes[load] * shape * Math.Exp((0.45 * deviation) + (0.15 * shared) - 0.11))
                    .Select((drawn, phase) =>
                        new Complex(drawn - (phase == 0 ? panels[load] * sun : 0), drawn * (0.22 + (0.05 * Normal()))))];
            }

            var (volts, channels, supplied) = actual.Solve(now, powers, 0.01 + (0.008 * source), sun);
            for (var load = 0; load < loads.Length; load++)
            {
                kw[(row / 4 * loads.Length) + load] += supplied[load].Real / 4;
                kvar[(row / 4 * loads.Length) + load] += supplied[load].Imaginary / 4;
            }

            truth.AddRange(step >= 0 ? volts : []);
            foreach (var (index, channel) in Metering.Channels.Index())
            {
                var noise = Normal();
                var isSilent = now.Exists(happening => happening.SilencesMeters)
                    && volts.AsSpan(3 * Metering.Meters[channel.Meter].Bus, 3).IndexOfAnyExcept(0, double.NaN) < 0;
                readings.Add(isSilent ? double.NaN : Math.Round(
                    channel.IsVoltage && channels[index] > 0
                        ? (channels[index] * gains[index]) + (0.05 * noise) : channels[index] * (1 + (0.01 * noise)), 2));
            }
        }

        var start = From - Duration.FromDays(PastDays);
        TimeTable Hourly(double[] values) => new(start, 4 * Step, rows / 4, loads.Length, values);
        return new Case
        {
            Feeder = Written,
            Zone = DateTimeZone.Utc,
            From = From,
            To = From + Duration.FromDays(Days),
            History = new History(Hourly(kw), Hourly(kvar)),
            Estimation = new MeterReadings(Metering, new TimeTable(start, Step, rows, Metering.Channels.Length, [.. readings])),
            Evaluation = new MeterReadings(new Metering([], []), new TimeTable(start, Step, rows, 0, [])),
            Truth = new Truth(
                [.. Written.Buses.Select((_, bus) => bus)], new TimeTable(From, Step, Days * PerDay, 3 * Written.Buses.Length, [.. truth])),
        };
    }

    /// <summary>The grid as it really is, with its taps where the last step left them.</summary>
    private sealed class ActualGrid(Feeder real, Metering metering)
    {
        private readonly Dictionary<string, (Feeder Feeder, MeterModel Meters, IPreparedPowerFlow Flow)> prepared = [];
        private readonly double[] taps = [.. real.Description!.TapControls.Select(_ => 1.0)];

        /// <summary>The volts of the low-voltage buses, what the channels read, and what each load draws.</summary>
        public (double[] Volts, double[] Channels, Complex[] Supplied) Solve(
            List<Happening> now, Complex[][] powers, double level, double sun)
        {
            var (supply, controls) = (now.Aggregate(1.0, (all, happening) => all * happening.Supply), real.Description!.TapControls);
            var plants = now.Select(happening => happening.Plant).OfType<(string Bus, double Kw)>().ToList();
            powers = [.. powers, .. plants.Select(plant => Enumerable.Repeat<Complex>(-plant.Kw * sun / 3, 3).ToArray())];
            while (true)
            {
                var (feeder, meters, flow) = Prepare(
                [
                    .. now.SelectMany(happening => happening.Changes),
                    .. controls.Select((control, index) => new SetTap(control.Transformer, control.TappedWinding, taps[index])),
                    .. plants.Select(plant => new AddLoad(new LoadElement($"plant_{plant.Bus}", new(plant.Bus, [1, 2, 3, 0]), 0, 0))),
                ]);
                var (state, supplied) = (new double[feeder.State.Count], new Complex[powers.Length]);
                foreach (var (index, (load, port)) in feeder.LoadPhases.Index())
                {
                    var power = supply == 0 ? 0 : powers[load][feeder.Loads[load].Ports.IndexOf(port)];
                    (state[index], state[feeder.State.Kvar(index)], supplied[load]) = (power.Real, power.Imaginary, supplied[load] + power);
                }

                var factor = (1 + level) * supply;
                state[feeder.State.SourceVolts(0, 0)] = (factor - 1) * feeder.Sources[0].Volts[0].Magnitude;
                var hasOpenNeutral = now.SelectMany(happening => happening.Changes).Any(change => change is SetOpen { Conductor: 4 });
                var phasors = supply == 0 ? new Complex[feeder.Nodes.Length]
                    : hasOpenNeutral ? SolveAsImpedances(feeder, powers, factor) : flow.Solve(new(state)).Volts.ToArray();
                double VoltsAt(int bus, int phase) => feeder.ToNeutral(bus, phase)?.Across(phasors).Magnitude ?? 0;
                if (supply == 0 || !MoveTaps(feeder, VoltsAt))
                {
                    var channels = new double[metering.Channels.Length];
                    meters.Evaluate(phasors, state, channels);
                    return ([.. Enumerable.Range(0, 3 * real.Buses.Length).Select(index =>
                        real.Buses[index / 3].NominalVolts > 1000 || real.FindNode(index / 3, (index % 3) + 1) is null
                            ? double.NaN : VoltsAt(index / 3, (index % 3) + 1))], channels, supplied);
                }
            }
        }

        /// <summary>
        /// Behind an open neutral constant powers have no solution. The network is then linear, so its volts go with the source.
        /// </summary>
        private static Complex[] SolveAsImpedances(Feeder feeder, Complex[][] powers, double factor)
        {
            var (network, names) = (feeder.Description!, feeder.Loads.Select(load => load.Name).ToList());
            var elements = network.Elements.Select(element => element is not LoadElement load ? element : load with
            {
                Kw = Math.Max(powers[names.IndexOf(load.Name)].Sum(power => power.Real), 0.05),
                Kvar = powers[names.IndexOf(load.Name)].Sum(power => power.Imaginary),
                Dependence = new VoltageDependence(LoadModel.ConstantImpedance, 230),
            });
            var solved = (network with { Elements = [.. elements] }).ToFeeder()
                .WithLengthFactors([.. feeder.Branches.Select(branch => branch.LengthFactor)]);
            return [.. PreparedNetwork.SolveAsWritten(solved).Volts.ToArray().Select(volts => factor * volts)];
        }

        private bool MoveTaps(Feeder feeder, Func<int, int, double> voltsAt)
        {
            var hasMoved = false;
            foreach (var (index, control) in real.Description!.TapControls.Index())
            {
                var at = ((Transformer)real.Description.Find(control.Transformer)!).Windings[control.Winding].At;
                var volts = voltsAt(feeder.Bus(at.Bus), at.Conductors[0]);
                var next = Math.Round(taps[index] + (0.00625 * Math.Sign(control.TargetVolts - volts)), 9);
                if (volts > 0 && Math.Abs(control.TargetVolts - volts) > control.BandVolts / 2 && next is >= 0.9 and <= 1.1)
                {
                    (taps[index], hasMoved) = (next, true);
                }
            }

            return hasMoved;
        }

        private (Feeder, MeterModel, IPreparedPowerFlow) Prepare(NetworkChange[] changes)
        {
            var key = string.Join(';', changes.Select(change => change is AddLoad ? change.Element : change.ToString()));
            if (!prepared.TryGetValue(key, out var known))
            {
                var feeder = real.With(changes);
                var meters = new MeterModel(feeder, metering);
                prepared[key] = known = (feeder, meters, new PreparedNetwork(feeder, meters.WatchedNodes).CreatePowerFlow());
            }

            return known;
        }
    }
}
