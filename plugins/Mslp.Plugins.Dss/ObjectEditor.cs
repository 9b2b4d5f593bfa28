using System.Text.RegularExpressions;
using Mslp.Plugins.Dss.Objects;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>The commands that make and change objects.</summary>
internal sealed class ObjectEditor(Circuit circuit)
{
    // Compiling a pattern costs about as much as visiting this many elements.
    private const int VisitsPerPattern = 200;

    private static readonly Vocabulary SwitchArguments = new("terminal conductor");

    private readonly ModelReading reading = circuit.Reading;
    private DssObject? active;
    private DssClass? lastClass;

    // The lines that continue a command which failed are not faults of their own.
    private bool isAfterFault;

    public void New(DssValue target, List<Token> properties)
    {
        (active, isAfterFault) = (null, true);
        if (target.Name().Split('.', 2) is ["circuit", var circuitName])
        {
            if (circuit.Name is not null)
            {
                throw new DssFaultException("a second circuit is made without \"clear\" before it.") { IsFatal = true };
            }

            circuit.Begin(circuitName);
            Edit(circuit.Add(lastClass = DssClass.Find("vsource"), "source"), properties);
            return;
        }

        var (kind, name) = Split(target.Name());
        var known = circuit.TryFind(kind.Name, name);
        if (circuit.Name is null && kind.IsElement)
        {
            throw new DssFaultException($"{kind.Name}.{name} comes before \"new circuit\".") { IsFatal = true };
        }

        if (known is not null && kind.IsElement && circuit.AllowsDuplicates)
        {
            reading.Warn(known.FullName, "is defined again while allowduplicates is set, so the new one gets a number after its name.");
            var copies = circuit.All(kind.Name).Count;
            (known, name) = (null, Enumerable.Range(copies + 1, copies + 1).Select(n => $"{name}_{n}")
                .First(free => circuit.TryFind(kind.Name, free) is null));
        }
        else if (known is not null && kind.IsElement)
        {
            reading.Warn(known.FullName, "is defined again, which as in OpenDSS edits the first definition.");
        }

        Edit(known ?? circuit.Add(kind, name), properties);
    }

    public DssObject Select(DssValue target) => Select(target.Name());

    public void More(List<Token> properties)
    {
        if (active is not null)
        {
            Edit(active, properties);
        }
        else if (!isAfterFault)
        {
            throw new DssFaultException("this line continues an object, but none has been named before it.");
        }
    }

    /// <summary>A line that starts <c>class.name.property=</c>, <c>name.property=</c> or <c>property=</c>.</summary>
    public void Assign(List<Token> tokens)
    {
        var path = tokens[0].Name!;
        var dot = path.LastIndexOf('.');
        if (dot >= 0)
        {
            Select(path[..dot]);
        }

        More([tokens[0] with { Name = path[(dot + 1)..] }, .. tokens[1..]]);
    }

    public void BatchEdit(DssValue target, List<Token> properties)
    {
        var (kind, pattern) = Split(target.Text);
        Regex names;
        reading.CountVisits(VisitsPerPattern);
        try
        {
            names = new Regex(pattern, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw target.Expected("a class and a regular expression without back-references or look-around, such as load..*");
        }

        EditAll(kind.Name, properties, names.IsMatch);
    }

    public void EditAll(string kind, List<Token> properties, Func<string, bool> isChosen)
    {
        reading.CountVisits(circuit.All(kind).Count);
        foreach (var member in circuit.All(kind).Where(member => isChosen(member.Name)).TakeWhile(_ => !reading.IsStopped))
        {
            Edit(member, properties);
        }
    }

    public void Enable(DssValue target, bool isEnabled)
    {
        List<Token> enabled = [new("enabled", isEnabled ? "yes" : "no", IsQuoted: false)];
        if (Split(target.Name()) is (var kind, "*"))
        {
            EditAll(kind.Name, enabled, _ => true);
        }
        else
        {
            Edit(Select(target), enabled);
        }
    }

    public void Switch(DssValue target, List<Token> arguments, bool isOpen)
    {
        var element = Select(target) as CircuitElement ?? throw target.Expected("a line, a transformer or another element with terminals");
        var (terminal, conductor, position) = (1, 0, -1);
        foreach (var token in arguments)
        {
            // OpenDSS takes these two by position, whatever they are called.
            var value =
                new DssValue(SwitchArguments.Next(token with { Name = null }, ref position, "terminal or conductor"), token, reading);
            var number = value.Integer(0, DssLimits.Conductors + 1);
            (terminal, conductor) = position == 0 ? (Math.Max(number, 1), conductor) : (terminal, number);
        }

        element.Switch(terminal, conductor, isOpen);
    }

    private DssObject Select(string fullName)
    {
        (active, isAfterFault) = (null, true);
        var (kind, name) = Split(fullName.StartsWith("circuit.", StringComparison.Ordinal) ? "vsource.source" : fullName);
        return active = circuit.Find(kind.Name, name);
    }

    /// <summary>A name without a class is of the class that was last named.</summary>
    private (DssClass Kind, string Name) Split(string fullName)
    {
        var parts = fullName.Split('.', 2);
        lastClass = parts.Length == 2 ? DssClass.Find(parts[0].ToLowerInvariant()) : lastClass;
        return lastClass is not null && parts[^1].Length is > 0 and <= DssLimits.NameLength
            ? (lastClass, parts[^1])
            : throw new DssFaultException($"{Quoted.Text(fullName)} must be a class and a name, such as line.l1.");
    }

    private void Edit(DssObject target, List<Token> properties)
    {
        (active, isAfterFault) = (target, false);
        var position = -1;
        foreach (var token in properties.TakeWhile(_ => !reading.IsStopped))
        {
            reading.Try(target.FullName, () =>
            {
                if (target.Class.PropertyOf(token, ref position) is { } property)
                {
                    target.Set(new DssValue(property, token, reading));
                }
            });
        }

        reading.CountValues(properties.Count + target.Size);
        target.EndEdit();
    }
}
