using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using NodaTime;

namespace Mslp.Plugins.Tests.Audit;

/// <summary>What the live meters and the homes' meters log on a true network, as the written one knows them.</summary>
internal sealed class LoggedPast
{
    private const int PerHour = DrawnDemand.StepsPerHour;

    private static readonly Instant Midnight = Instant.FromUtc(2025, 6, 16, 0, 0);

    private readonly Draw draw;
    private readonly Random random;
    private readonly Feeder real;
    private readonly Feeder written;
    private readonly Metering metering;
    private readonly int hours;
    private readonly double[] readings;
    private readonly Complex[][] power;
    private readonly double[][] homeVolts;

    public LoggedPast(Draw draw, Random random, Feeder real, Feeder written, List<(string Name, string Bus)> meters)
    {
        (this.draw, this.random, this.real, this.written, hours) = (draw, random, real, written, 24 * draw.Days);
        metering = MeteringOn(written, meters);
        readings = new double[hours * PerHour * metering.Channels.Length];
        power = [.. real.Loads.Select(_ => new Complex[hours])];
        homeVolts = [.. real.LoadPhases.Select(_ => new double[hours])];
        Solve(new MeterModel(real, MeteringOn(real, meters)));
    }

    private Instant Start => Midnight - Duration.FromHours(hours);

    public Day Day(List<MeterCorrection> faults)
    {
        int[] loads = [.. written.Loads.Select(load => real.Loads.Index().First(other => other.Item.Name == load.Name).Index)];
        var known = Array.ConvertAll(loads, _ =>
            Enumerable.Range(0, hours).Select(_ => random.NextDouble() < draw.Gaps ? double.NaN : 1).ToArray());
        TimeTable Powers(Func<Complex, double> part) =>
            Hourly(loads.Length, (hour, load) => known[load][hour] * part(power[loads[load]][hour]));
        return new Day
        {
            Feeder = written,
            Metering = metering,
            Zone = DateTimeZone.Utc,
            Midnight = Midnight,
            Times = [Midnight],
            Readings = Read(faults),
            History = new(Powers(kva => kva.Real), Powers(kva => kva.Imaginary))
            {
                Customers = [.. loads.Index().Where(_ => random.NextDouble() < draw.WithVolts)
                    .Select(load => CustomerOf(load.Index, load.Item, known[load.Index]))],
            },
        };
    }

    private static Metering MeteringOn(Feeder feeder, List<(string Name, string Bus)> meters)
    {
        Meter[] all = [.. meters.Select(meter => new Meter(meter.Name, feeder.Buses.Index().First(bus => bus.Item.Name == meter.Bus).Index)
        {
            Flow = feeder.Branches.Index().Where(branch => branch.Item.Name == $"transformer.{meter.Name}")
                .Select(branch => new MeterFlow(ElementKind.Branch, branch.Index, Arrives: true)).FirstOrDefault(),
        })];
        return new([.. all], [..
            from meter in all.Index()
            from quantity in meter.Item.Flow is null ? [Quantity.Volts] : new[] { Quantity.Volts, Quantity.Kw, Quantity.Kvar }
            from phase in Enumerable.Range(1, 3)
            select new Channel(meter.Index, quantity, phase)]);
    }

    private void Solve(MeterModel meters)
    {
        var (demand, steps) = (new DrawnDemand(random, hours * PerHour), hours * PerHour);
        Complex[][] phases = [.. real.Loads.SelectMany(load => demand.Home(load.Ports.Length, random.NextDouble() < draw.SolarShare))];
        double[][] source =
            [.. new[] { 50.0, 6, 6 }.Select(volts => Array.ConvertAll(DrawnDemand.Wander(random, steps, 0.97), unit => volts * unit))];
        var network = new PreparedNetwork(real, meters.WatchedNodes);
        var (flow, probes, phasors) =
            (network.CreateBatchPowerFlow(), real.LoadPhases.Select(phase => network.ProbeVolts(phase.Port)).ToArray(), new Complex[8]);
        for (var first = 0; first < steps; first += phasors.Length)
        {
            double[] StateAt(int step) =>
                [.. Array.ConvertAll(phases, kva => kva[step].Real), .. Array.ConvertAll(phases, kva =>
                    kva[step].Imaginary), .. source.Select(volts => volts[step])];
            flow.Solve([.. Enumerable.Range(first, phasors.Length).Select(StateAt)], [], 1e-6);
            for (var lane = 0; lane < phasors.Length; lane++)
            {
                flow.Measure(lane, meters, readings.AsSpan((first + lane) * metering.Channels.Length));
            }

            for (var phase = 0; phase < probes.Length; phase++)
            {
                flow.Read(probes[phase], phasors);
                for (var lane = 0; lane < phasors.Length; lane++)
                {
                    homeVolts[phase][(first + lane) / PerHour] += phasors[lane].Magnitude / PerHour;
                    power[real.LoadPhases[phase].Load][(first + lane) / PerHour] += phases[phase][first + lane] / PerHour;
                }
            }
        }
    }

    /// <summary>Voltages have gains 0.1% off and 0.05 V of noise; flows have gains and noise of 1%.</summary>
    private TimeTable Read(List<MeterCorrection> faults)
    {
        var (channels, values) = (metering.Channels, new double[readings.Length]);
        foreach (var (index, channel) in channels.Index())
        {
            var fault = faults.Find(fault => fault.Meter == channel.Meter) ?? new MeterCorrection(channel.Meter);
            var (truth, gain) =
                (channels.IndexOf(fault.Corrected(channel)), 1 + ((channel.IsVoltage ? 0.001 : 0.01) * DrawnDemand.Normal(random)));
            for (var step = 0; step < hours * PerHour; step++)
            {
                var then = step - (fault.LateMinutes * PerHour / 60);
                var (value, noise) = (then >= 0 && then < hours * PerHour ? gain * readings[(then * channels.Length) + truth]
                    : double.NaN, DrawnDemand.Normal(random));
                values[(step * channels.Length) + index] =
                    channel.IsVoltage ? value + (0.05 * noise) : value * (1 + (0.01 * noise)) / fault.FlowFactor;
            }
        }

        return new(Start, Duration.FromHours(1) / PerHour, hours * PerHour, channels.Length, values);
    }

    /// <summary>Its gains are 0.2% off, and a three-phase meter has its own order of phases.</summary>
    private Customer CustomerOf(int load, int realLoad, double[] known)
    {
        var (first, count) = real.PhasesOf(realLoad);
        int[] order = [.. Enumerable.Range(first, count).OrderBy(_ => random.Next())];
        var gains = Array.ConvertAll(order, _ => 1 + (0.002 * DrawnDemand.Normal(random)));
        return new(
            written.Loads[load].Name,
            load,
            Hourly(2, (hour, column) => known[hour] * (column == 0 ? power[realLoad][hour].Real : power[realLoad][hour].Imaginary)),
            Hourly(count, (hour, column) =>
                known[hour] * draw.ResolutionVolts * Math.Round(gains[column] * homeVolts[order[column]][hour] / draw.ResolutionVolts)));
    }

    private TimeTable Hourly(int columns, Func<int, int, double> value) =>
        new(Start, Duration.FromHours(1), hours, columns,
            [.. Enumerable.Range(0, hours * columns).Select(cell => value(cell / columns, cell % columns))]);
}
