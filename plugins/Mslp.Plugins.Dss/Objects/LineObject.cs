using Mslp.Grid.Geometry;
using Mslp.Plugins.Dss.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>line</c>: by line code, sequence values, matrices, geometry or spacing, or as a switch.</summary>
internal sealed class LineObject(Definition definition) : CircuitElement(definition)
{
    public const string Properties = """
        bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units spacing wires
        earthmodel cncables tscables b1 b0 seasons ratings linetype
        """;

    private const double MetresInKilofoot = 304.8;

    private LineValues values = new(definition.Circuit.Hertz);
    private EarthModel earthModel = definition.Circuit.EarthModel;
    private double earthReactanceSlope = 0.155081 / EarthReturn.LogDepth(100, definition.Circuit.Hertz);
    private double length = 1;

    // Metres in the unit of the length, and the units of length in the one that the values are for.
    private double? unitMetres;
    private double unitsPerValue = 1;

    // What the model last said its length is in. OpenDSS forgets the unit at the next impedance; reports should not.
    private double? writtenUnitMetres;

    private LineCodeObject? code;
    private double? codeUnitMetres;
    private GeometryObject? geometry;
    private SpacedConductors? spaced;
    private bool isBySequence = true;
    private bool hasNewSequence;
    private bool hasCapacitance;
    private bool hasOwnEarth;
    private bool isSwitch;

    public static EarthModel ReadEarthModel(DssValue value) =>
        Enum.Parse<EarthModel>(value.Choice("carson", "fullcarson", "deri"), ignoreCase: true);

    public override void Set(DssValue value)
    {
        values.Set(value, Phases, BaseHertz);
        hasCapacitance |= value.Property is "c1" or "c0" or "b1" or "b0" or "cmatrix";
        switch (value.Property)
        {
            case "length": length = value.NotNegative(); break;
            case "units": SetUnit(value.Unit()); break;
            case "phases": SetPhases(value); break;
            case "linecode": Take(Circuit.Find<LineCodeObject>("linecode", value)); break;
            case "geometry": Take(Circuit.Find<GeometryObject>("linegeometry", value)); break;
            case "earthmodel": earthModel = ReadEarthModel(value); break;
            case "xg" or "rho":
                earthReactanceSlope = values.Earth.Reactance / EarthReturn.LogDepth(values.Earth.OhmMetres, BaseHertz);
                hasOwnEarth |= value.Property == "rho";
                geometry?.EarthOhmMetres = value.Property == "rho" ? values.Earth.OhmMetres : geometry.EarthOhmMetres;
                break;
            case "spacing":
                (code, geometry, spaced) = (null, null, new SpacedConductors(Circuit.Find<SpacingObject>("linespacing", value)));
                (Phases, isBySequence, hasNewSequence) = (spaced.Phases, false, false);
                values.FromSequence(Phases, BaseHertz);
                break;
            case "wires" or "cncables" or "tscables":
                (spaced ?? throw value.Expected("given after the line's spacing")).Set(value, Circuit);
                RatedAmps = spaced.RatedAmps;
                break;
            case "switch":
                if (isSwitch = value.Flag())
                {
                    values.MakeSwitch();
                    ForgetType();
                    (hasNewSequence, length, writtenUnitMetres) = (true, 0.001, null);
                }

                break;
            case var property when LineValues.IsSequence(property) || LineValues.IsMatrix(property):
                ForgetType();
                isBySequence = LineValues.IsSequence(property);
                hasNewSequence |= isBySequence;
                break;
            default:
                base.Set(value);
                break;
        }
    }

    public override void Build()
    {
        if (IsEnabled)
        {
            Add(ToLine());
        }
        else
        {
            AddDisabled(ToLine);
        }
    }

    protected override void CopyFrom(CircuitElement other)
    {
        var line = (LineObject)other;
        (values, length) = (line.values with { Earth = values.Earth }, line.length);
        (isBySequence, hasCapacitance, RatedAmps) = (line.isBySequence, line.hasCapacitance, line.RatedAmps);
        if (line.geometry is not null || line.spaced is not null || line.unitsPerValue != 1 || line.hasNewSequence)
        {
            Warn("is like another line, but as in OpenDSS it takes neither that one's units, geometry nor own sequence values.");
        }
    }

    private static double Ratio(double? metres, double? otherMetres) => metres / otherMetres ?? 1;

    private void SetUnit(double? metres)
    {
        unitsPerValue = code is null ? unitsPerValue * Ratio(unitMetres, metres) : Ratio(codeUnitMetres, metres);
        writtenUnitMetres = unitMetres = metres;
    }

    private void SetPhases(DssValue value)
    {
        var phases = value.Integer(1, DssLimits.Conductors);
        if (phases != Phases)
        {
            Phases = geometry is null && isBySequence
                ? phases
                : throw value.Expected($"{Phases}, as in the matrices or the geometry that it already has");
            FromSequence();
        }
    }

    private void Take(LineCodeObject type)
    {
        (code, geometry, spaced, codeUnitMetres) = (type, null, null, type.UnitMetres);
        (Phases, BaseHertz, RatedAmps, isBySequence) = (type.Phases, type.BaseHertz, type.RatedAmps, type.IsBySequence);
        values.Earth = type.Values.Earth;
        earthReactanceSlope = values.Earth.Reactance / EarthReturn.LogDepth(values.Earth.OhmMetres, BaseHertz);
        unitsPerValue = Ratio(codeUnitMetres, unitMetres);
        if (isBySequence)
        {
            values.TakeSequence(type.Values);
            FromSequence();
        }
        else
        {
            values.PerLength = type.Values.PerLength;
        }
    }

    private void Take(GeometryObject type)
    {
        (code, geometry, spaced) = (null, type, null);
        (Phases, RatedAmps, isBySequence, hasNewSequence) = (type.KeptConductors, type.RatedAmps, false, false);
        type.EarthOhmMetres = hasOwnEarth ? values.Earth.OhmMetres : type.EarthOhmMetres;
        values.FromSequence(Phases, BaseHertz);
    }

    private void ForgetType() => (code, geometry, spaced, unitMetres, unitsPerValue) = (null, null, null, null, 1);

    private void FromSequence()
    {
        if (Phases == 1)
        {
            values.DropZeroSequence();
        }

        values.FromSequence(Phases, BaseHertz);
        hasNewSequence = false;
    }

    /// <summary>One unit of its length.</summary>
    private LineConstants FromValues()
    {
        if (hasNewSequence)
        {
            // The default capacitance is per 1000 feet, whatever unit the impedances are in.
            values.ScaleCapacitance(hasCapacitance ? 1 : Ratio(unitMetres, MetresInKilofoot));
            FromSequence();
        }

        return values.PerLength.AtFrequency(FrequencyRatio, values.Earth.Ohms, earthReactanceSlope).Times(1 / unitsPerValue);
    }

    private LineConstants FromConductors()
    {
        // OpenDSS works out a spacing before it turns to the line's own earth model, unless the line's resistivity makes it start again.
        var ohmMetres = values.Earth.OhmMetres;
        var perMetre = geometry?.PerMetre(earthModel)
            ?? spaced!.PerMetre(new EarthReturn(ohmMetres == 100 ? Circuit.LastEarthModel : earthModel, ohmMetres, Circuit.Hertz));
        Circuit.LastEarthModel = earthModel;
        return perMetre.Ohms.RowCount == Phases
            ? perMetre
            : throw new DssFaultException("its geometry's number of conductors changed after the line was given it.");
    }

    private Line ToLine()
    {
        var isByConductors = geometry is not null || spaced is not null;
        var perUnitOfLength = isByConductors ? FromConductors().Times(unitMetres ?? 1) : FromValues();
        var metres = writtenUnitMetres ?? (code is null ? null : codeUnitMetres) ?? (isByConductors ? 1 : null);
        var type = Circuit.CableTypes.Of(
            code?.Name ?? geometry?.Name ?? "", perUnitOfLength.Times(1000 / (metres ?? 1000)),
            code?.RatedAmps ?? geometry?.RatedAmps ?? 0);
        return new Line(Name, Connect(0), Connect(1), type, length * (metres ?? 1000))
        {
            IsSwitch = isSwitch,
            HasLength = metres is not null,
            RatedAmps = RatedAmps == type.RatedAmps ? null : RatedAmps,
        };
    }
}
