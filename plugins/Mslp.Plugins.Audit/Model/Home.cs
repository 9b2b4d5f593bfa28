using Mslp.Grid.Algebra;

namespace Mslp.Plugins.Audit.Model;

/// <summary>A load of the network, or a customer that it lacks, with what its smart meter logged.</summary>
internal sealed class Home
{
    private const double UsualKvarPerKw = 0.25;
    private const double UnknownFloorKw = 0.5;

    /// <param name="written">The power that the network gives it, for want of a history.</param>
    public Home(Hours hours, double[] kw, double[] kvar, Complex written)
    {
        var known = (double)Series.Known(kw) / hours.Count;
        (Kw, Kvar, HasHistory) = (hours.Filled(kw, written.Real), hours.Filled(kvar, written.Imaginary), known >= 0.5);
        (CentredKw, CentredKvar) = (hours.Centred(Kw), hours.Centred(Kvar));
        (MeanKw, MeanKvar, Variance) = (Series.Mean(Kw), Series.Mean(Kvar), Kernels.Dot(CentredKw, CentredKw) / hours.Count);
        KvarPerKw = Variance > 1e-9 ? Kernels.Dot(CentredKw, CentredKvar) / hours.Count / Variance : UsualKvarPerKw;
        UnknownVariance = (1 - known) * (HasHistory ? Variance / known : Math.Pow(Math.Abs(MeanKw) + UnknownFloorKw, 2));
    }

    /// <summary>Index into <see cref="Feeder.Loads"/>; null for a customer that the network lacks.</summary>
    public int? Load { get; init; }

    /// <summary>
    /// Index into <see cref="History.Customers"/> of the meter that gives <see cref="Volts"/>, or that the network lacks.
    /// </summary>
    public int? Customer { get; init; }

    /// <summary>Null for a load that is left as it is: one between phases, or one with a live meter of its own.</summary>
    public Place? Written { get; init; }

    /// <summary>The site at which it takes any phase that its own bus lacks.</summary>
    public int Joint { get; init; } = -1;

    public bool IsThreePhase { get; init; }

    /// <summary>None, one or three series, in the meter's own order of phases.</summary>
    public double[][] Volts { get; init; } = [];

    /// <summary>Whether its volts are those of the one phase that it draws from.</summary>
    public bool LogsOwnPhase => !IsThreePhase && Volts.Length == 1;

    public bool HasHistory { get; }

    public double[] Kw { get; }

    public double[] Kvar { get; }

    public double[] CentredKw { get; }

    public double[] CentredKvar { get; }

    public double MeanKw { get; }

    public double MeanKvar { get; }

    /// <summary>Of <see cref="CentredKw"/>.</summary>
    public double Variance { get; }

    /// <summary>Of the power that the history lacks.</summary>
    public double UnknownVariance { get; }

    /// <summary>The reactive power that comes with a change of the active power.</summary>
    public double KvarPerKw { get; }

    /// <summary>Whether a place is the written one but for its phase.</summary>
    public bool IsAtHome(Place place) =>
        !place.IsElsewhere && (place.Site == Written?.Site || (place.Site == Joint && place.Phase != Written?.Phase));
}
