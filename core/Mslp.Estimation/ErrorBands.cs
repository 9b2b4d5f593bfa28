using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Estimation;

/// <summary>
/// The standard deviation of every voltage: what the loads, the source and the meters' noise leave open, what the meters share of
/// their constant error, and the model's error between a bus and its nearest meter. It is kept while the prior and the set of
/// usable channels stay the same.
/// </summary>
internal sealed class ErrorBands
{
    public const int Probes = 24;

    // The share by which the model misjudges the voltage drop along a stretch of line.
    private const double DropError = 0.03;

    private readonly FittedDay day;
    private readonly ErrorProbes probes;
    private readonly ErrorProbes.Receiver addSquares;
    private readonly FeederGraph graph;
    private readonly double[] variances;
    private readonly double[] spreads;
    private readonly bool[] voltageMeters;

    // For each bus, the nearest one with a working voltage meter, and its own nominal voltage over that one's.
    private readonly (int Bus, double Ratio)[] nearest;
    private Prior? prior;

    public ErrorBands(FittedDay day, ReducedNetwork network, PhaseVoltages phases)
    {
        (this.day, addSquares) = (day, AddSquares);
        (probes, graph) = (new ErrorProbes(network, day.Metering, phases), new FeederGraph(day.Feeder));
        variances = new double[day.Metering.Channels.Length];
        spreads = new double[phases.Ports.Length];
        voltageMeters = [.. day.Metering.Meters.Select(_ => true)];
        nearest = new (int, double)[day.Feeder.Buses.Length];
        FindNearest();
    }

    /// <summary>The spread at <c>3 * bus + phase - 1</c>, given which channels have a reading. The memory is reused.</summary>
    public ReadOnlySpan<double> Of(SolvedPrior start, ReadOnlySpan<double> measured)
    {
        var isKnown = ReferenceEquals(prior, start.Prior);
        for (var channel = 0; channel < variances.Length; channel++)
        {
            var spread = double.IsNaN(measured[channel]) ? double.PositiveInfinity : day.Errors.Spread(channel, start.Computed[channel]);
            isKnown &= variances[channel] == spread * spread;
            variances[channel] = spread * spread;
        }

        if (!isKnown)
        {
            prior = null;
            Array.Clear(spreads);
            probes.Take(start, variances, Probes, isExact: false, addSquares);
            FindVoltageMeters();
            AddModelError(probes.PriorVolts, SharedGainError());
            Kernels.TakeRoots(spreads);
            prior = start.Prior;
        }

        return spreads;
    }

    [MethodImpl(Kernels.Hot)]
    private void AddSquares(int firstProbe, VoltageTangent errors)
    {
        var sums = spreads;
        for (var i = 0; i < sums.Length; i++)
        {
            var error = errors.ChangeAt(i);
            sums[i] += Vector512.Dot(error, error);
        }
    }

    private void FindVoltageMeters()
    {
        var inUse = new bool[voltageMeters.Length];
        for (var channel = 0; channel < variances.Length; channel++)
        {
            inUse[day.Metering.Channels[channel].Meter] |= day.Metering.Channels[channel].IsVoltage && double.IsFinite(variances[channel]);
        }

        if (!inUse.AsSpan().SequenceEqual(voltageMeters))
        {
            inUse.CopyTo(voltageMeters, 0);
            FindNearest();
        }
    }

    private void FindNearest()
    {
        var buses = day.Feeder.Buses;
        var metered = graph.NearestOf(voltageMeters.Contains(true)
            ? day.Metering.Meters.Where((_, meter) => voltageMeters[meter]).Select(meter => meter.Bus)
            : day.Feeder.Sources.Select(source => source.Bus));
        for (var bus = 0; bus < nearest.Length; bus++)
        {
            var other = metered[bus] < 0 ? bus : metered[bus];
            nearest[bus] = (other, buses[bus].NominalVolts / buses[other].NominalVolts);
        }
    }

    /// <summary>Calibration compares meters with each other, so the mean of their gain errors stays. Per unit.</summary>
    private double SharedGainError()
    {
        var precision = 0.0;
        for (var channel = 0; channel < variances.Length; channel++)
        {
            if (day.Metering.Channels[channel] is { IsVoltage: true } voltage && day.Errors.IsCalibrated[channel]
                && double.IsFinite(variances[channel]))
            {
                var error = day.Metering.Meters[voltage.Meter].VoltageErrorPercent / 100;
                precision += 1 / (3 * error * error);
            }
        }

        return precision == 0 ? 0 : 1 / Math.Sqrt(precision);
    }

    [MethodImpl(Kernels.Hot)]
    private void AddModelError(ReadOnlySpan<double> volts, double gainError)
    {
        var sums = spreads;
        for (var bus = 0; bus < nearest.Length; bus++)
        {
            var (metered, ratio) = nearest[bus];
            var unresolved = day.Errors.BusSpreadsVolts.IsEmpty ? 0 : day.Errors.BusSpreadsVolts[bus];
            for (var phase = 0; phase < 3; phase++)
            {
                var own = volts[(3 * bus) + phase];
                var drop = own - (ratio * volts[(3 * metered) + phase]);
                sums[(3 * bus) + phase] += new Complex(double.IsFinite(drop) ? DropError * drop : 0, gainError * own).Norm
                    + (unresolved * unresolved);
            }
        }
    }
}
