using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>An object that is not modelled itself, and so matters only while it is enabled.</summary>
internal abstract class ControlObject(Definition definition) : DssObject(definition)
{
    protected bool IsEnabled { get; private set; } = true;

    public override void Set(DssValue value) => IsEnabled = value.Property == "enabled" ? value.Flag() : IsEnabled;
}

/// <summary><c>capcontrol</c>, which is held.</summary>
internal sealed class CapacitorControlObject(Definition definition) : ControlObject(definition)
{
    public override void Build()
    {
        if (IsEnabled)
        {
            Warn("is not followed: its capacitor is held in its written state.");
        }
    }
}

/// <summary>An element or a control that would change the voltages, and has no model here.</summary>
internal sealed class RefusedObject(Definition definition) : ControlObject(definition)
{
    public override void Set(DssValue value)
    {
        // Its properties are not listed, so only one that is named can be told.
        if (value.IsNamed)
        {
            base.Set(value);
        }
    }

    public override void Build()
    {
        if (IsEnabled)
        {
            throw new DssFaultException(
                $"the class {Class.Name} would change the voltages and is not supported. Remove it, or set enabled=no.");
        }
    }
}
