using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>What <c>new</c> says of an object.</summary>
internal sealed record Definition(DssClass Class, string Name, Circuit Circuit, Place Place);

/// <summary>
/// An object of a script. As in OpenDSS, properties act in the order written, and setting one may change others.
/// A property that an object does not read has no bearing on a snapshot's voltages.
/// </summary>
internal abstract class DssObject(Definition definition)
{
    public DssClass Class => definition.Class;

    public string Name => definition.Name;

    public Place Place => definition.Place;

    public string FullName { get; } = $"{definition.Class.Name}.{definition.Name}";

    /// <summary>About how many numbers it holds.</summary>
    public virtual int Size => 1;

    protected Circuit Circuit => definition.Circuit;

    public abstract void Set(DssValue value);

    /// <summary>Called at the end of each line that edits it.</summary>
    public virtual void EndEdit()
    {
    }

    /// <summary>Adds it to the description, once the whole script has been read.</summary>
    public virtual void Build()
    {
    }

    /// <summary>The object of this class that <c>like</c> names.</summary>
    protected T Like<T>(DssValue value)
        where T : DssObject => value.Name() != Name ? Circuit.Find<T>(Class.Name, value) : throw value.Expected("another object");

    protected void Warn(string doubt) => Circuit.Reading.Warn(FullName, doubt);
}

/// <summary>A monitor, a meter or a shape: accepted, and of no effect on a snapshot.</summary>
internal sealed class SkippedObject(Definition definition) : DssObject(definition)
{
    public override void Set(DssValue value)
    {
    }
}
