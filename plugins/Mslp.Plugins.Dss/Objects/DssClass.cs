using System.Collections.Frozen;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>A class of the OpenDSS language.</summary>
/// <param name="Name">In lower case.</param>
/// <param name="Properties">Its properties; for a class that is skipped, only the first ones, as far as any is read.</param>
/// <param name="Make">Makes an object with OpenDSS's defaults.</param>
internal sealed record DssClass(string Name, Vocabulary Properties, Func<Definition, DssObject> Make)
{
    private const string BranchTail = " normamps emergamps faultrate pctperm repair basefreq enabled like";
    private const string InjectionTail = " spectrum basefreq enabled like";

    private static readonly FrozenDictionary<string, DssClass> Known = List().ToFrozenDictionary(kind => kind.Name, StringComparer.Ordinal);

    /// <summary>Whether its objects are part of a circuit.</summary>
    public bool IsElement { get; private init; }

    /// <summary>Whether all its properties are listed. Only then is an unknown property a fault.</summary>
    public bool IsModelled { get; private init; }

    public static DssClass Find(string name) => Known.GetValueOrDefault(name) ?? throw new DssFaultException(
        $"there is no class {Quoted.Text(name)}.{NearestName.Hint(name, Known.Keys.Append("circuit").Order(StringComparer.Ordinal))}");

    /// <summary>The property that a token sets; null for one that is skipped.</summary>
    public string? PropertyOf(Token token, ref int position)
    {
        if (IsModelled || (token.Name is null ? position + 1 < Properties.Words.Length : Properties.Find(token.Name) >= 0))
        {
            return Properties.Next(token, ref position, "property");
        }

        position = Properties.Words.Length;
        return null;
    }

    private static IEnumerable<DssClass> List() =>
    [
        Element("vsource", SourceObject.Properties + InjectionTail, made => new SourceObject(made)),
        Element("line", LineObject.Properties + BranchTail, made => new LineObject(made)),
        Element("transformer", TransformerObject.Properties + BranchTail, made => new TransformerObject(made)),
        Element("reactor", ReactorObject.Properties + BranchTail, made => new ReactorObject(made)),
        Element("capacitor", CapacitorObject.Properties + BranchTail, made => new CapacitorObject(made)),
        Element("autotrans", AutotransformerObject.Properties + BranchTail, made => new AutotransformerObject(made)),
        Element("fault", FaultObject.Properties + BranchTail, made => new FaultObject(made)),
        Element("isource", CurrentSourceObject.Properties + InjectionTail, made => new CurrentSourceObject(made)),
        Element("load", LoadObject.Properties + InjectionTail, made => new LoadObject(made)),
        Element("generator", GeneratorObject.Properties + InjectionTail, made => new GeneratorObject(made)),
        Element("pvsystem", PvSystemObject.Properties + InjectionTail, made => new PvSystemObject(made)),
        Element("storage", StorageObject.Properties + InjectionTail, made => new StorageObject(made)),
        Library("linecode", LineCodeObject.Properties, made => new LineCodeObject(made)),
        Library("linegeometry", GeometryObject.Properties, made => new GeometryObject(made)),
        Library("linespacing", SpacingObject.Properties, made => new SpacingObject(made)),
        Library("wiredata", ConductorObject.Properties, made => new ConductorObject(made)),
        Library("cndata", ConductorObject.ConcentricNeutralProperties, made => new ConductorObject(made)),
        Library("tsdata", ConductorObject.TapeShieldProperties, made => new ConductorObject(made)),
        Library("xfmrcode", TransformerCodeObject.Properties, made => new TransformerCodeObject(made)),
        Library("xycurve", CurveObject.Properties, made => new CurveObject(made)),
        new("loadshape", new(LoadShapeObject.Properties), made => new LoadShapeObject(made)),
        new("regcontrol", new(RegulatorObject.Properties), made => new RegulatorObject(made)),
        new("swtcontrol", new(SwitchControlObject.Properties), made => new SwitchControlObject(made)),
        .. Several("fuse recloser relay", SwitchControlObject.ProtectionProperties, made => new SwitchControlObject(made)),
        new("capcontrol", new(CapacitorControlObject.Properties), made => new CapacitorControlObject(made)),
        .. Several("invcontrol expcontrol storagecontroller", "element enabled", made => new InverterControlObject(made)),
        .. Several("monitor energymeter sensor fmonitor", "", made => new SkippedObject(made)),
        .. Several("growthshape tshape priceshape spectrum tcc_curve dynamicexp", "", made => new SkippedObject(made)),
        .. Several(
            "indmach012 vccs vsconverter upfc upfccontrol gicline gicsource gictransformer "
                + "gendispatcher espvlcontrol windgen generic5",
            "element enabled",
            made => new RefusedObject(made)),
    ];

    private static DssClass Element(string name, string properties, Func<Definition, DssObject> make) =>
        new(name, new(properties), make) { IsElement = true, IsModelled = true };

    private static DssClass Library(string name, string properties, Func<Definition, DssObject> make) =>
        new(name, new(properties + " like"), make) { IsModelled = true };

    private static IEnumerable<DssClass> Several(string names, string properties, Func<Definition, DssObject> make) =>
        names.Split(' ').Select(name => new DssClass(name, new(properties), make));
}
