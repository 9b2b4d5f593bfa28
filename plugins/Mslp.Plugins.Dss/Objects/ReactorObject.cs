using MathNet.Numerics.LinearAlgebra;
using Mslp.Plugins.Dss.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>reactor</c>: by rating, impedance, matrices or sequence values. The way that was used last holds.</summary>
internal sealed class ReactorObject(Definition definition) : ShuntOrSeriesObject(definition)
{
    public const string Properties = "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh";

    private (Given By, double Kvar, Complex Ohms, double ParallelOhms) plain = (Given.Rating, 100, 0, 0);
    private (Matrix<Complex>? R, Matrix<Complex>? X, bool AreParallel) matrices;
    private (Complex Positive, Complex? Negative, Complex? Zero) sequence;

    private enum Given
    {
        Rating,
        Ohms,
        Matrices,
        Sequence,
    }

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "kvar": (plain.Kvar, plain.By) = (value.Number(), Given.Rating); break;
            case "r": plain.Ohms = new(value.Number(), plain.Ohms.Imaginary); break;
            case "x": (plain.Ohms, plain.By) = (new(plain.Ohms.Real, value.Number()), Given.Ohms); break;
            case "lmh": (plain.Ohms, plain.By) = (new(plain.Ohms.Real, value.Number() * 2e-3 * Math.PI * BaseHertz), Given.Ohms); break;
            case "z": (plain.Ohms, plain.By) = (value.Complex(), Given.Ohms); break;
            case "rp": plain.ParallelOhms = value.Number(); break;
            case "rmatrix": (matrices.R, plain.By) = (value.Matrix(Phases), Given.Matrices); break;
            case "xmatrix": (matrices.X, plain.By) = (value.Matrix(Phases), Given.Matrices); break;
            case "parallel": matrices.AreParallel = value.Flag(); break;
            case "z1": (sequence.Positive, plain.By) = (value.Complex(), Given.Sequence); break;
            case "z2": sequence.Negative = value.Complex(); break;
            case "z0": sequence.Zero = value.Complex(); break;
            case "rcurve" or "lcurve" when value.Text.Length > 0: throw value.Unsupported("an impedance that follows a curve");
            default: base.Set(value); break;
        }
    }

    public override void EndEdit()
    {
        if (plain.By == Given.Rating)
        {
            plain.Ohms = new(plain.Ohms.Real, PhaseVolts * PhaseVolts * Phases / (plain.Kvar * 1000));
        }
    }

    public override void Build()
    {
        if (IsEnabled)
        {
            Add(new Reactor(Name, Connect(0), OtherEnd(), [.. Ohms().ToRowMajorArray()]) { RatedAmps = RatedAmps });
        }
    }

    protected override void CopyFrom(CircuitElement other)
    {
        var reactor = (ReactorObject)other;
        (plain, matrices, sequence, Kv, IsDelta) = (reactor.plain, reactor.matrices, reactor.sequence, reactor.Kv, reactor.IsDelta);
    }

    /// <summary>The impedance of a matrix's resistances beside its reactances. A part that is all zero is absent.</summary>
    private static Matrix<Complex> InParallel(Matrix<Complex> ohms)
    {
        static Matrix<Complex> Inverse(Matrix<Complex> part) => part.Enumerate().All(z => z == 0) ? part : part.Inverse();
        return (Inverse(ohms.Map(z => new Complex(z.Real, 0))) + Inverse(ohms.Map(z => new Complex(0, z.Imaginary)))).Inverse();
    }

    private Matrix<Complex> Ohms()
    {
        if (plain.By is Given.Rating or Given.Ohms)
        {
            var each = AtFrequency(plain.Ohms);
            return Matrix<Complex>.Build.DenseDiagonal(Phases, plain.ParallelOhms == 0 ? each : each / (1 + (each / plain.ParallelOhms)));
        }

        RequireWye("matrices or sequence values");
        var ohms = (plain.By == Given.Matrices ? FromMatrices() : FromSequence()).Map(AtFrequency);
        return plain.By == Given.Matrices && matrices.AreParallel ? InParallel(ohms) : ohms;
    }

    private Complex AtFrequency(Complex ohms) => new(ohms.Real, ohms.Imaginary * FrequencyRatio);

    private Matrix<Complex> FromMatrices() => matrices is ({ } r, { } x, _) && r.RowCount == Phases && x.RowCount == Phases
        ? r + (x * Complex.ImaginaryOne)
        : throw new DssFaultException($"it needs both rmatrix and xmatrix, for its {Phases} phase(s).");

    // OpenDSS takes a third of z1 for one phase.
    private Matrix<Complex> FromSequence() => PhaseMatrix.Of(Phases, Phases == 1
        ? [sequence.Positive / 3]
        : SequenceMatrix.Of(Phases, sequence.Positive, sequence.Negative ?? sequence.Positive, sequence.Zero ?? sequence.Positive));
}
