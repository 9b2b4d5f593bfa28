using Mslp.Plugins.Dss.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>linecode</c>: a type of line, by sequence values or by matrices.</summary>
internal sealed class LineCodeObject(Definition definition) : DssObject(definition)
{
    public const string Properties = """
        nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate pctperm repair kron rg xg rho
        neutral b1 b0 seasons ratings linetype
        """;

    // The conductor that kron=yes removes, from 1; 0 for none.
    private int neutral = 3;

    public LineValues Values { get; private set; } = new(definition.Circuit.Hertz);

    public int Phases { get; private set; } = 3;

    public bool IsBySequence { get; private set; } = true;

    public double? UnitMetres { get; private set; }

    public double BaseHertz { get; private set; } = definition.Circuit.Hertz;

    public double RatedAmps { get; private set; }

    public override int Size => Phases * Phases;

    public override void Set(DssValue value)
    {
        Values.Set(value, Phases, BaseHertz);
        IsBySequence = (IsBySequence || value.Property == "nphases" || (LineValues.IsSequence(value.Property) && value.Property != "c0"))
            && !LineValues.IsMatrix(value.Property);
        switch (value.Property)
        {
            case "nphases" when value.Integer(1, DssLimits.Conductors) is var phases && phases != Phases:
                neutral = Phases = phases;
                Values.FromSequence(Phases, BaseHertz);
                break;
            case "units": UnitMetres = value.Unit(); break;
            case "basefreq": BaseHertz = value.Positive(); break;
            case "normamps": RatedAmps = Math.Max(0, value.Number()); break;
            case "neutral": neutral = value.Integer(0, Phases); break;
            case "kron" when value.Flag() && !IsBySequence && neutral > 0:
                RemoveNeutral(value);
                break;
            case "like":
                var other = Like<LineCodeObject>(value);
                (Values, Phases, BaseHertz, neutral, RatedAmps) =
                    (other.Values with { }, other.Phases, other.BaseHertz, other.neutral, other.RatedAmps);
                if (!other.IsBySequence || other.UnitMetres != UnitMetres)
                {
                    Warn("is like another line code, but as in OpenDSS it takes neither that one's units nor its matrices.");
                }

                break;
        }
    }

    public override void EndEdit()
    {
        if (IsBySequence)
        {
            Values.FromSequence(Phases, BaseHertz);
        }
    }

    /// <summary>A code that no line uses is still a type that one may turn out to have.</summary>
    public override void Build()
    {
        if (UnitMetres is { } metres && BaseHertz == Circuit.Hertz)
        {
            Circuit.CableTypes.Of(Name, Values.PerLength.Times(1000 / metres), RatedAmps);
        }
    }

    private void RemoveNeutral(DssValue value)
    {
        if (Phases == 1)
        {
            throw value.Expected("no for a line code with one conductor");
        }

        var (ohms, shunt) = Values.PerLength;
        Values.PerLength =
            new LineConstants(PhaseMatrix.WithoutConductor(ohms, neutral - 1), shunt.RemoveRow(neutral - 1).RemoveColumn(neutral - 1));
        (Phases, neutral) = (Phases - 1, 0);
    }
}
