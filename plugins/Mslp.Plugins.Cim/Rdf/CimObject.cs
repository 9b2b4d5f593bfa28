using System.Globalization;
using System.Runtime.InteropServices;

namespace Mslp.Plugins.Cim.Rdf;

/// <summary>An attribute's text, or the id that a reference names.</summary>
internal readonly record struct Property(string Name, string Value, string File, int Line);

/// <summary>One object of a model. Reading a property that is damaged throws a fault with its file and line.</summary>
internal sealed class CimObject(CimModel model, string id, string kind, (string File, int Line) place)
{
    private const double Largest = 1e15;

    private readonly List<Property> properties = [];

    public string Id { get; } = id;

    public string Class { get; set; } = kind;

    public (string File, int Line) Place { get; set; } = place;

    /// <summary>Whether some file gave it an <c>rdf:ID</c>.</summary>
    public bool IsDefined { get; set; }

    public string? Name => First("name");

    /// <summary>As messages call it.</summary>
    public string Title => $"{(Class.Length > 60 ? Quoted.Text(Class) : Class)} {Quoted.Text(Name ?? Id)}";

    public void Add(List<Property> more) => properties.AddRange(CollectionsMarshal.AsSpan(more));

    public IEnumerable<string> All(string name) => properties.Where(property => property.Name == name).Select(property => property.Value);

    public string? Text(string name) => Find(name)?.Value;

    public double? Number(string name) => Find(name) is not { } found ? null
        : Parse(found.Value) is { } number && Math.Abs(number) < Largest ? number
        : throw Fault(found, $"its {name} is {Quoted.Text(found.Value)}, which is not a number of a likely size.");

    public double Needed(string name) => Number(name) ?? throw Fault($"it has no {name}.");

    public double Positive(string name) =>
        Needed(name) is > 0 and var number ? number : throw Fault(Find(name)!.Value, $"its {name} must be above 0.");

    /// <summary>Exporters write 0 for what they do not know.</summary>
    public double? AboveZero(string name) => Number(name) is > 0 and var number ? number : null;

    public int? Whole(string name, int least, int most) => Number(name) is not { } number ? null
        : number >= least && number <= most && double.IsInteger(number) ? (int)number
        : throw Fault(Find(name)!.Value, $"its {name} must be a whole number from {least} to {most}.");

    /// <summary>Null if it has neither part.</summary>
    public Complex? Pair(string real, string imaginary) =>
        (Number(real), Number(imaginary)) is var (a, b) && (a ?? b) is null ? null : new Complex(a ?? 0, b ?? 0);

    public Complex? NonZero(string real, string imaginary) => Pair(real, imaginary) is { } pair && pair != 0 ? pair : null;

    public bool? Flag(string name) => Find(name) is not { } found ? null : found.Value.ToUpperInvariant() switch
    {
        "TRUE" or "1" => true,
        "FALSE" or "0" => false,
        _ => throw Fault(found, $"its {name} is {Quoted.Text(found.Value)}, which is neither true nor false."),
    };

    /// <summary>An enumeration's member, without its type. If members are listed, it must be one of them.</summary>
    public string? Choice(string name, params ReadOnlySpan<string> members)
    {
        var member = Text(name) is { } text ? text[(text.LastIndexOf('.') + 1)..] : null;
        return member is null || members.IsEmpty || members.Contains(member) ? member
            : throw Fault(Find(name)!.Value, $"its {name} is {Quoted.Text(member)}, which is not one of {string.Join(", ", members)}.");
    }

    public CimObject? Link(string role) => Find(role) is not { } found ? null : model.Find(found.Value)
        ?? throw Fault(
            found, $"its {role} is {Quoted.Text(found.Value)}, which no file defines. Is a file missing, such as the boundary's?");

    /// <summary>A reference that may lead to a file that is not at hand, because no voltage depends on it.</summary>
    public CimObject? Known(string role) => model.Find(First(role));

    /// <summary>The objects of a class that refer to this one.</summary>
    public IEnumerable<CimObject> Children(string kind, string role) => model.Referring(kind, role)[this];

    /// <summary>The objects of a class that refer to this one among others.</summary>
    public IEnumerable<CimObject> Listing(string kind, string role) => model.Listing(kind, role)[Id];

    /// <summary>A value of the one object of a solution that refers to this one.</summary>
    public T? Solved<T>(string kind, string role, Func<CimObject, T?> value)
        where T : struct
    {
        T? first = null;
        foreach (var state in Children(kind, role))
        {
            first = value(state) is not { } next ? first : first is null || first.Equals(next) ? next
                : throw state.Fault($"another {kind} gives {Title} another value. Give the files of one solution only.");
        }

        return first;
    }

    public BadInputException Fault(string cause) => new([new InputFault($"{Title}: {cause}") { File = Place.File, Line = Place.Line }]);

    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private BadInputException Fault(Property at, string cause) =>
        new([new InputFault($"{Title}: {cause}") { File = at.File, Line = at.Line }]);

    private string? First(string name)
    {
        foreach (ref readonly var property in CollectionsMarshal.AsSpan(properties))
        {
            if (property.Name == name && property.Value.Length > 0)
            {
                return property.Value;
            }
        }

        return null;
    }

    private Property? Find(string name)
    {
        Property? first = null;
        foreach (ref readonly var property in CollectionsMarshal.AsSpan(properties))
        {
            if (property.Name != name || property.Value.Length == 0)
            {
                continue;
            }

            // OpenDSS writes g0ch, which is 0, as a second b0ch.
            if (first is { } one && one.Value != property.Value && !(name == "b0ch" && one.File == property.File)
                && !(Parse(one.Value) is { } number && number == Parse(property.Value)))
            {
                throw Fault(property, $"its {name} is {Quoted.Text(property.Value)} here and {Quoted.Text(one.Value)} at "
                    + $"{Path.GetFileName(one.File)}:{one.Line}. Give the files of one time only.");
            }

            first ??= property;
        }

        return first;
    }
}
