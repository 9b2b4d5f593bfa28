namespace Mslp.Plugins.Cim.Rdf;

/// <summary>The objects of all the files of a model, each with the properties that any of the files gives it.</summary>
internal sealed class CimModel
{
    private readonly Dictionary<string, CimObject> byId = new(StringComparer.Ordinal);
    private readonly List<CimObject> all = [];
    private readonly Dictionary<(string Class, string Role), ILookup<CimObject?, CimObject>> referring = [];
    private readonly Dictionary<(string Class, string Role), ILookup<string, CimObject>> listing = [];
    private ILookup<string, CimObject>? byClass;
    private int values;

    public int Count => all.Count;

    public IReadOnlyList<CimObject> All => all;

    /// <summary>Adds what one element says of an object. Returns why it cannot, or null.</summary>
    public string? Add(string id, string kind, bool isDefinition, (string File, int Line) place, List<Property> properties)
    {
        if (!byId.TryGetValue(id, out var known))
        {
            all.Add(byId[id] = known = new CimObject(this, id, kind, place));
        }
        else if (isDefinition && known.IsDefined && known.Class != kind)
        {
            return $"the id {Quoted.Text(id)} of this {kind} is also that of a {known.Class}, at "
                + $"{Path.GetFileName(known.Place.File)}:{known.Place.Line}.";
        }
        else if (!known.IsDefined && (isDefinition || IsGeneral(known.Class)))
        {
            (known.Class, known.Place) = (kind, place);
        }

        known.IsDefined |= isDefinition;
        known.Add(properties);
        values += properties.Count;
        return all.Count > CimLimits.Objects ? $"the model has more than {CimLimits.Objects} objects, which is the limit."
            : values > CimLimits.Values ? $"the model has more than {CimLimits.Values} values, which is the limit."
            : null;
    }

    public CimObject? Find(string? id) => id is null ? null : byId.GetValueOrDefault(id);

    public IEnumerable<CimObject> OfClass(string kind) => (byClass ??= all.ToLookup(item => item.Class, StringComparer.Ordinal))[kind];

    public bool Has(params ReadOnlySpan<string> kinds) => kinds.ToArray().Any(kind => OfClass(kind).Any());

    /// <summary>The objects of a class by what they refer to. A solution or a limit may cover more than the files at hand.</summary>
    public ILookup<CimObject?, CimObject> Referring(string kind, string role)
    {
        if (!referring.TryGetValue((kind, role), out var index))
        {
            var mayDangle = kind.StartsWith("Sv", StringComparison.Ordinal)
                || kind is "CurrentLimit" or "OperationalLimitSet" or "PositionPoint" or "DiagramObject" or "DiagramObjectPoint"
                    or "Name" or "BoundaryPoint";
            referring[(kind, role)] = index = OfClass(kind).ToLookup(item => mayDangle ? item.Known(role) : item.Link(role));
        }

        return index;
    }

    /// <summary>The objects of a class by the id of each of the many that they refer to.</summary>
    public ILookup<string, CimObject> Listing(string kind, string role) => listing.TryGetValue((kind, role), out var index) ? index
        : listing[(kind, role)] = OfClass(kind).SelectMany(item => item.All(role), (item, id) => (item, id))
            .ToLookup(at => at.id, at => at.item);

    /// <summary>Profiles that add to an object may call it by one of these.</summary>
    private static bool IsGeneral(string kind) =>
        kind is "Description" or "IdentifiedObject" or "PowerSystemResource" or "Equipment" or "ConductingEquipment" or "ACDCTerminal";
}
