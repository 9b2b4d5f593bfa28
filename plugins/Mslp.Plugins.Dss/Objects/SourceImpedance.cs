using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>A source's impedance, given by fault power, by fault current or in ohms. The way that was used last holds.</summary>
internal sealed record SourceImpedance
{
    private Given given = Given.FaultPower;
    private (double Three, double One) faultMva = (2000, 2100);
    private (double Three, double One) faultAmps;
    private (double Positive, double Zero) xOverR = (4, 3);
    private (Complex Positive, Complex Negative, Complex Zero) ohms;
    private (Complex? Positive, Complex? Negative, Complex? Zero) perUnit;
    private (bool Negative, bool Zero) isOwn;
    private double baseMva = 100;
    private bool isIdeal;
    private Complex idealPerUnit = new(1e-6, 1e-3);

    private enum Given
    {
        FaultPower,
        FaultCurrent,
        Ohms,
    }

    public void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "mvasc3": (faultMva.Three, given) = (value.Positive(), Given.FaultPower); break;
            case "mvasc1": (faultMva.One, given) = (value.Positive(), Given.FaultPower); break;
            case "isc3": (faultAmps.Three, given) = (value.Positive(), Given.FaultCurrent); break;
            case "isc1": (faultAmps.One, given) = (value.Positive(), Given.FaultCurrent); break;
            case "x1r1": xOverR.Positive = value.Positive(); break;
            case "x0r0": xOverR.Zero = value.Number(); break;
            case "r1":
                (ohms.Positive, ohms.Negative, given) =
                    (new(value.Number(), ohms.Positive.Imaginary), new(value.Number(), ohms.Negative.Imaginary), Given.Ohms);
                break;
            case "x1":
                (ohms.Positive, ohms.Negative, given) =
                    (new(ohms.Positive.Real, value.Number()), new(ohms.Negative.Real, value.Number()), Given.Ohms);
                break;
            case "r0": (ohms.Zero, given) = (new(value.Number(), ohms.Zero.Imaginary), Given.Ohms); break;
            case "x0": (ohms.Zero, given) = (new(ohms.Zero.Real, value.Number()), Given.Ohms); break;
            case "z1":
                var z1 = value.Complex();
                (ohms, given) = ((z1, isOwn.Negative ? ohms.Negative : z1, isOwn.Zero ? ohms.Zero : z1), Given.Ohms);
                break;
            case "z2": (ohms.Negative, isOwn.Negative, given) = (value.Complex(), true, Given.Ohms); break;
            case "z0": (ohms.Zero, isOwn.Zero, given) = (value.Complex(), true, Given.Ohms); break;
            case "puz1": (perUnit.Positive, given) = (value.Complex(), Given.Ohms); break;
            case "puz2": (perUnit.Negative, given) = (value.Complex(), Given.Ohms); break;
            case "puz0": (perUnit.Zero, given) = (value.Complex(), Given.Ohms); break;
            case "basemva": baseMva = value.Positive(); break;
            case "model": isIdeal = value.Choice("thevenin", "ideal") == "ideal"; break;
            case "puzideal": idealPerUnit = value.Complex(); break;
        }
    }

    /// <summary>Works out the other two ways, from which a later line that changes the way starts.</summary>
    public void Settle(double kv, int phases)
    {
        var (root3, factor) = (Math.Sqrt(3), phases == 1 ? 1 : Math.Sqrt(3));
        if (given == Given.Ohms)
        {
            if (perUnit.Positive is { } z1)
            {
                var baseOhms = kv * kv / baseMva;
                ohms = (z1 * baseOhms, (perUnit.Negative ?? z1) * baseOhms, (perUnit.Zero ?? z1) * baseOhms);
            }

            ohms = phases == 1 ? (ohms.Positive, ohms.Positive, ohms.Positive) : ohms;
            faultAmps = (kv * 1000 / root3 / ohms.Positive.Magnitude, kv * 3000 / factor / ((2 * ohms.Positive) + ohms.Zero).Magnitude);
        }

        if (given == Given.FaultPower)
        {
            faultAmps = (faultMva.Three * 1000 / (root3 * kv), faultMva.One * 1000 / (factor * kv));
        }
        else
        {
            faultMva = (root3 * kv * faultAmps.Three / 1000, factor * kv * faultAmps.One / 1000);
        }

        if (given != Given.Ohms)
        {
            var positive = OfSize(kv * kv / faultMva.Three, xOverR.Positive);
            ohms = (positive, positive, ZeroSequence(positive, kv * kv / faultMva.One, xOverR.Zero));
        }
    }

    public (Complex Positive, Complex Negative, Complex Zero) Ohms(double kv, double frequencyRatio)
    {
        var ideal = idealPerUnit * kv * kv / baseMva;
        Complex AtFrequency(Complex z) => new(z.Real, z.Imaginary * frequencyRatio);
        return isIdeal ? (ideal, ideal, ideal)
            : !Complex.IsNaN(ohms.Zero) ? (AtFrequency(ohms.Positive), AtFrequency(ohms.Negative), AtFrequency(ohms.Zero))
            : throw new DssFaultException(
                "no impedance gives these fault levels: the single-phase one is too large for the three-phase one. Give both.");
    }

    /// <summary>The impedance of the given size and ratio of reactance to resistance.</summary>
    private static Complex OfSize(double size, double ratio) => new Complex(1, ratio) * size / double.Hypot(1, ratio);

    /// <summary>The z0 of the given X/R for which |2 z1 + z0| / 3 is the impedance of an earth fault; NaN when there is none.</summary>
    private static Complex ZeroSequence(Complex positive, double earthFaultOhms, double ratio)
    {
        var a = 1 + (ratio * ratio);
        var b = 4 * (positive.Real + (positive.Imaginary * ratio));
        var c = (4 * positive.Magnitude * positive.Magnitude) - (9 * earthFaultOhms * earthFaultOhms);
        return new Complex(1, ratio) * ((Math.Sqrt((b * b) - (4 * a * c)) - b) / (2 * a));
    }
}
