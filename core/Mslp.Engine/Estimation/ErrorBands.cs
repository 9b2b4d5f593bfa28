using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Mslp.Grid;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;

namespace Mslp.Engine.Estimation;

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
    private readonly PhaseVoltages phases;
    private readonly ErrorProbes probes;
    private readonly Topology topology;
    private readonly double[] variances;
    private readonly double[] squares;
    private readonly bool[] voltageMeters;
    private int[] nearestMetered;
    private Prior? prior;
    private double[] spreads = [];

    public ErrorBands(FittedDay day, PhaseVoltages phases)
    {
        (this.day, this.phases) = (day, phases);
        (probes, topology) = (new ErrorProbes(day.Feeder, day.Metering, phases), new Topology(day.Feeder));
        variances = new double[day.Metering.Channels.Length];
        squares = new double[phases.Ports.Length];
        voltageMeters = [.. day.Metering.Meters.Select(_ => true)];
        nearestMetered = NearestMetered();
    }

    /// <summary>The spread at <c>3 * bus + phase - 1</c>, given which channels have a reading.</summary>
    public double[] Of(SolvedPrior start, ReadOnlySpan<double> measured)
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
            Array.Clear(squares);
            probes.Take(start, variances, Probes, AddSquares);
            FindVoltageMeters();
            (spreads, prior) = (WithModelError(start.Volts, SharedGainError()), start.Prior);
        }

        return spreads;
    }

    [MethodImpl(Kernels.Hot)]
    private void AddSquares(int firstProbe, ReadOnlySpan<Vector512<double>> errors)
    {
        var sums = squares;
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += Vector512.Dot(errors[i], errors[i]);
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
            nearestMetered = NearestMetered();
        }
    }

    private int[] NearestMetered() => topology.NearestOf(voltageMeters.Contains(true)
        ? day.Metering.Meters.Where((_, meter) => voltageMeters[meter]).Select(meter => meter.Bus)
        : day.Feeder.Sources.Select(source => source.Bus));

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
    private double[] WithModelError(ReadOnlySpan<Complex> priorVolts, double gainError)
    {
        var volts = phases.Of(priorVolts);
        var result = new double[volts.Length];
        var buses = day.Feeder.Buses;
        for (var bus = 0; bus < buses.Length; bus++)
        {
            var metered = nearestMetered[bus] < 0 ? bus : nearestMetered[bus];
            var ratio = buses[bus].NominalVolts / buses[metered].NominalVolts;
            for (var phase = 0; phase < 3; phase++)
            {
                var own = volts[(3 * bus) + phase];
                var drop = own - (ratio * volts[(3 * metered) + phase]);
                var model = new Complex(double.IsFinite(drop) ? DropError * drop : 0, gainError * own);
                result[(3 * bus) + phase] = Math.Sqrt(squares[(3 * bus) + phase] + model.Norm);
            }
        }

        return result;
    }
}
