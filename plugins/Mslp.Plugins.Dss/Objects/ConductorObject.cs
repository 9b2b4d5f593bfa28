using Mslp.Grid.Geometry;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>wiredata</c>, <c>cndata</c> and <c>tsdata</c>: a bare wire, or a cable with a concentric neutral or a tape shield.</summary>
internal sealed class ConductorObject(Definition definition) : DssObject(definition)
{
    public const string Properties = "rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam seasons ratings capradius";
    public const string ConcentricNeutralProperties = "k diastrand gmrstrand rstrand epsr inslayer diains diacable " + Properties;
    public const string TapeShieldProperties = "diashield tapelayer tapelap epsr inslayer diains diacable " + Properties;

    // e^(−1/4), for a solid round wire.
    private const double GmrPerRadius = 0.7788;
    private const double AcPerDc = 1.02;

    // Values in the units written. One that is first set from another keeps that value when the other changes.
    private Dictionary<string, double> given = new(StringComparer.Ordinal) { ["k"] = 2, ["epsr"] = 2.3, ["tapelap"] = 20 };
    private (double? Resistance, double? Gmr, double? Radius) unitMetres;

    public double RatedAmps => Math.Max(0, given.GetValueOrDefault("normamps"));

    public static string ClassOf(string property) => property[..2] switch { "cn" => "cndata", "ts" => "tsdata", _ => "wiredata" };

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "rdc": given.TryAdd("rac", (given["rdc"] = value.NotNegative()) * AcPerDc); break;
            case "rac": given.TryAdd("rdc", (given["rac"] = value.NotNegative()) / AcPerDc); break;
            case "gmrac": given.TryAdd("radius", (given["gmrac"] = value.Positive()) / GmrPerRadius); break;
            case "radius" or "diam":
                given["radius"] = value.Positive() / (value.Property == "diam" ? 2 : 1);
                given.TryAdd("gmrac", given["radius"] * GmrPerRadius);
                given.TryAdd("capradius", given["radius"]);
                break;
            case "diastrand": given.TryAdd("gmrstrand", (given["diastrand"] = value.Positive()) / 2 * GmrPerRadius); break;
            case "runits": unitMetres.Resistance = value.Unit(); break;
            case "gmrunits": (unitMetres.Gmr, unitMetres.Radius) = (value.Unit(), unitMetres.Radius ?? value.Unit()); break;
            case "radunits": (unitMetres.Radius, unitMetres.Gmr) = (value.Unit(), unitMetres.Gmr ?? value.Unit()); break;
            case "normamps": given["normamps"] = value.Number(); break;
            case "emergamps": given.TryAdd("normamps", value.Number() / 1.5); break;
            case "k": given["k"] = value.Integer(2, 1000); break;
            case "tapelap" or "rstrand": given[value.Property] = value.NotNegative(); break;
            case "like": (given, unitMetres) = (new(Like<ConductorObject>(value).given), Like<ConductorObject>(value).unitMetres); break;
            case "seasons" or "ratings": break;
            default: given[value.Property] = value.Positive(); break;
        }
    }

    /// <summary>The conductor at a place given in metres. Only a phase has its screen counted.</summary>
    public Conductor At(double x, double height, bool isPhase) =>
        new(x, height, Ohms("rac"), Ohms("rdc"), Gmr("gmrac"), Metres(given.ContainsKey("capradius") ? "capradius" : "radius"))
        {
            Screen = isPhase && Class.Name != "wiredata" ? Screen() : null,
        };

    private CableScreen Screen()
    {
        var screen = Class.Name == "cndata"
            ? CableScreen.ConcentricNeutral((int)Value("k"), Ohms("rstrand"), Gmr("gmrstrand"), Metres("diastrand"), Metres("diacable"))
            : CableScreen.Tape(Metres("diashield"), Metres("tapelayer"), Value("tapelap"));
        var outerOverInner = Value("diains") / (Value("diains") - (2 * Value("inslayer")));
        return screen with { RelativeCapacitance = Value("epsr") / Math.Log(outerOverInner) };
    }

    private double Ohms(string property) => Value(property) / (unitMetres.Resistance ?? 1);

    private double Gmr(string property) => Value(property) * (unitMetres.Gmr ?? 1);

    private double Metres(string property) => Value(property) * (unitMetres.Radius ?? 1);

    private double Value(string property) => given.TryGetValue(property, out var value)
        ? value
        : throw new DssFaultException($"its conductor {FullName} ({Place.File}:{Place.Line}) has no {property}.");
}
