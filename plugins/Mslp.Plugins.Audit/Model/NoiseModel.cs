using System.Runtime.InteropServices;
using Mslp.Grid.Algebra;
using Mslp.Grid.Measuring;

namespace Mslp.Plugins.Audit.Model;

/// <summary>
/// The covariance of the centred residuals, as a sum of physical causes: the source, loads that the history lacks, three-phase homes'
/// uneven phases, small errors in every load, and each signal's own noise. The sizes are fitted by maximum likelihood.
/// </summary>
internal sealed class NoiseModel
{
    private const int Iterations = 7;

    // The share of a home's variance by which a sound smart meter's hours may be wrong.
    private const double SoundShare = 5e-4;

    // The error of a history's hour, as a share of its power. Of a large and steady load it is far more than any share of the variance.
    private const double HistoryError = 0.012;

    // Plants and whole streets are far better balanced than homes, so their unevenness is fitted apart.
    private const double LargeKw = 30;

    private readonly Replay replay;
    private readonly Causes known;
    private readonly List<Causes> fitted = [];
    private readonly List<double> scales = [];
    private readonly double[] floors;
    private readonly List<int>[] gaps;

    public NoiseModel(Replay replay)
    {
        this.replay = replay;
        var (past, signals) = (replay.Past, replay.Signals);
        Centred = Array.ConvertAll(replay.Residuals, residuals => past.Hours.Centred(residuals));
        Residuals = Matrix.Of(Array.ConvertAll(Centred, centred => Series.ZeroGaps([.. centred])), past.Hours.Count);
        gaps = Gaps(Centred, past.Hours.Count);
        floors = [.. signals.Select((signal, index) => Math.Pow(replay.SizeOf(index) * (signal.Channel.IsVoltage ? 7e-5 : 2e-3), 2))];
        OwnVariances = [.. Centred.Select((centred, index) => floors[index] + (0.2 * Series.MeanSquare(centred)))];
        known = KnownCauses();
        Add(Everywhere(), 0.02);
        foreach (var uneven in (Causes[])[UnevenPhases(isLarge: false), UnevenPhases(isLarge: true)])
        {
            if (!uneven.IsEmpty)
            {
                Add(uneven, 0.2);
            }
        }

        Products = Residuals.RowProducts();
        Fit(Iterations);
    }

    /// <summary>For each signal, its centred residuals with their gaps.</summary>
    public double[][] Centred { get; }

    /// <summary>Signals by hours: the same, with what the other signals suggest in each gap.</summary>
    public Matrix Residuals { get; }

    /// <summary>The inner products of <see cref="Residuals"/>.</summary>
    public Matrix Products { get; private set; }

    public double[] OwnVariances { get; }

    public Matrix Covariance { get; private set; } = new(0, 0);

    /// <summary>The inverse of <see cref="Covariance"/>.</summary>
    public Matrix Precision { get; private set; } = new(0, 0);

    /// <summary>The share of the loads' variance that acts as if it were at the wrong place.</summary>
    public double MisplacedShare => scales[0];

    /// <summary>How many times larger than those of sound meters the errors of the loads or of a metered power are.</summary>
    public double ExcessOverSound => OwnVariances.Select((variance, signal) => variance / SoundVariance(signal))
        .Append(scales[0] / SoundShare).Max();

    /// <summary>How many hours <see cref="PriorScatter"/> is worth.</summary>
    public static double PriorHours(int signals) => signals + 20;

    /// <summary>Adds causes whose size is to be fitted. <see cref="Fit"/> must follow.</summary>
    public void Add(Causes causes, double scale = 1)
    {
        fitted.Add(causes);
        scales.Add(scale);
    }

    /// <summary>Takes causes out again. <see cref="Fit"/> must follow.</summary>
    public void Remove(Causes causes)
    {
        scales.RemoveAt(fitted.IndexOf(causes));
        fitted.Remove(causes);
    }

    /// <summary>Lowers the errors of the loads and of the metered powers to those of sound meters. Returns what puts them back.</summary>
    public Action SupposeSoundMeters()
    {
        var (oldScales, oldVariances) = (scales.ToArray(), OwnVariances.ToArray());
        scales[0] = Math.Min(scales[0], SoundShare);
        for (var signal = 0; signal < floors.Length; signal++)
        {
            OwnVariances[signal] = Math.Min(OwnVariances[signal], SoundVariance(signal));
        }

        Assemble();
        return () =>
        {
            oldVariances.CopyTo(OwnVariances, 0);
            oldScales.CopyTo(CollectionsMarshal.AsSpan(scales));
            Assemble();
        };
    }

    /// <summary>Fixed-point steps: each variance grows by the ratio of what is seen of its cause to what is expected.</summary>
    public void Fit(int iterations)
    {
        Assemble();
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            if (iteration % 3 == 1 && iterations == Iterations && Array.Exists(gaps, signals => signals.Count > 0))
            {
                FillGaps(Residuals);
                Products = Residuals.RowProducts();
            }

            var seen = Matrix.Symmetric(Precision.Times(Products), Precision);
            for (var group = 0; group < fitted.Count; group++)
            {
                var expected = fitted[group].Covariance.Dot(Precision) * Residuals.Columns;
                scales[group] *= expected > 0 ? Math.Clamp(fitted[group].Covariance.Dot(seen) / expected, 0.1, 10) : 1;
            }

            for (var signal = 0; signal < floors.Length; signal++)
            {
                var ratio = seen[signal, signal] / (Precision[signal, signal] * Math.Max(Series.Known(Centred[signal]), 1));
                OwnVariances[signal] = Math.Max(OwnVariances[signal] * Math.Clamp(ratio, 0.1, 10), floors[signal]);
            }

            Assemble();
        }
    }

    /// <summary>
    /// The scale matrix of an inverse Wishart prior around <see cref="Covariance"/>. With the residuals' own products added, it also
    /// covers whatever these causes leave out.
    /// </summary>
    public Matrix PriorScatter()
    {
        var scatter = new Matrix(floors.Length, floors.Length);
        scatter.Add(PriorHours(floors.Length), Covariance);
        for (var signal = 0; signal < floors.Length; signal++)
        {
            scatter[signal, signal] += (Residuals.Columns - Series.Known(Centred[signal])) / Precision[signal, signal];
        }

        return scatter;
    }

    /// <summary>Signals by the state's numbers: the likeliest change of the state per unit of each signal's residual.</summary>
    public Matrix StateGains()
    {
        var covariance = new Matrix(replay.Network.State.Count, floors.Length);
        known.AddStateCovariance(1, covariance);
        for (var group = 0; group < fitted.Count; group++)
        {
            fitted[group].AddStateCovariance(scales[group], covariance);
        }

        return covariance.Times(Precision).Transposed();
    }

    /// <summary>For some signals, what is left of their residuals once all other signals have had their say.</summary>
    public Matrix LeaveOut(IReadOnlyList<int> signals) =>
        Precision.Block(signals).Inverse().Times(Matrix.Of([.. signals.Select(signal => Precision[signal].ToArray())], floors.Length))
            .Times(Residuals);

    /// <summary>Moves the values in the gaps of signals by hours towards their conditional means, by Gauss-Seidel sweeps.</summary>
    public void FillGaps(Matrix residuals)
    {
        var column = new double[floors.Length];
        for (var hour = 0; hour < gaps.Length; hour++)
        {
            for (var signal = 0; gaps[hour].Count > 0 && signal < column.Length; signal++)
            {
                column[signal] = residuals[signal, hour];
            }

            for (var sweep = 0; sweep < Math.Min(gaps[hour].Count, 3); sweep++)
            {
                foreach (var signal in gaps[hour])
                {
                    residuals[signal, hour] = column[signal] -= Kernels.Dot(Precision[signal], column) / Precision[signal, signal];
                }
            }
        }
    }

    private static List<int>[] Gaps(double[][] series, int hours)
    {
        var gaps = new List<int>[hours];
        for (var hour = 0; hour < hours; hour++)
        {
            gaps[hour] = [];
            for (var signal = 0; signal < series.Length; signal++)
            {
                if (double.IsNaN(series[signal][hour]))
                {
                    gaps[hour].Add(signal);
                }
            }
        }

        return gaps;
    }

    /// <summary>A sound meter's power is no noisier than it is stated to be, nor much noisier on one phase than on another.</summary>
    private double SoundVariance(int signal)
    {
        if (replay.Signals[signal].Channel is not { Quantity: Quantity.Kw } channel)
        {
            return double.PositiveInfinity;
        }

        var quietest = replay.SignalsWhere(other => other.Channel.Meter == channel.Meter && other.Channel.Quantity == Quantity.Kw)
            .Min(other => OwnVariances[other] / floors[other]);
        var stated = Math.Pow(0.7 * StatedAccuracy.Share(replay.Metering, channel) * replay.SizeOf(signal), 2) + floors[signal];
        return Math.Min(stated, 1.2 * quietest * floors[signal]);
    }

    private void Assemble()
    {
        Covariance = new Matrix(floors.Length, floors.Length);
        Covariance.Add(1, known.Covariance);
        for (var group = 0; group < fitted.Count; group++)
        {
            Covariance.Add(scales[group], fitted[group].Covariance);
        }

        for (var signal = 0; signal < floors.Length; signal++)
        {
            Covariance[signal, signal] += OwnVariances[signal];
        }

        Precision = Covariance.Inverse();
    }

    private Causes KnownCauses()
    {
        var causes = new Causes(replay).AddSources();
        foreach (var (index, home) in replay.Past.Homes.Index())
        {
            var variance = home.UnknownVariance + (HistoryError * HistoryError * Series.MeanSquare(home.Kw));
            causes.AddTotal(replay.VariablesOf(index), Math.Sqrt(variance), home.KvarPerKw);
            if (home is { IsThreePhase: false, Written: not null })
            {
                // A home on one of three phases, and nobody knows which.
                causes.AddContrasts(replay.VariablesOf(index), Math.Sqrt(home.Variance / 3), home.KvarPerKw);
            }
        }

        Regulators.AddCauses(replay, causes);
        return causes;
    }

    /// <summary>The loads of each transformer, spread evenly over the places that it feeds.</summary>
    private Causes Everywhere()
    {
        var (network, sites, causes) = (replay.Network, replay.Past.Sites, new Causes(replay));
        double[] variances = new double[network.Feeder.Buses.Length], slots = new double[variances.Length];
        foreach (var (index, home) in replay.Past.Homes.Index())
        {
            if (replay.VariablesOf(index) is [var variable, ..])
            {
                variances[network.Graph.HeadOf(network.Feeder.Loads[network.Feeder.LoadPhases[variable].Load].Bus)] += home.Variance;
            }
        }

        var heads = new int[sites.Slots];
        for (var slot = 0; slot < heads.Length; slot++)
        {
            heads[slot] = network.VariableOf(slot) >= 0 ? network.Graph.HeadOf(sites.Buses[slot / 3]) : -1;
            slots[Math.Max(heads[slot], 0)] += heads[slot] >= 0 ? 1 : 0;
        }

        for (var slot = 0; slot < heads.Length; slot++)
        {
            if (heads[slot] is >= 0 and var head)
            {
                causes.AddTotal([network.VariableOf(slot)], Math.Sqrt(variances[head] / slots[head]), Causes.UsualKvarPerKw);
            }
        }

        return causes;
    }

    private Causes UnevenPhases(bool isLarge)
    {
        var causes = new Causes(replay);
        foreach (var (index, home) in replay.Past.Homes.Index()
            .Where(home => (home.Item.IsThreePhase || home.Item.Written is null) && Math.Abs(home.Item.MeanKw) > LargeKw == isLarge))
        {
            var variance = home.Variance + home.UnknownVariance + (0.05 * home.MeanKw * home.MeanKw);
            causes.AddContrasts(replay.VariablesOf(index), Math.Sqrt(variance), home.KvarPerKw);
        }

        return causes;
    }
}
