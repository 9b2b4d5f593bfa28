using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>An object that is not modelled itself, and so matters only while it is enabled.</summary>
internal abstract class ControlObject(Definition definition) : DssObject(definition)
{
    protected bool IsEnabled { get; private set; } = true;

    public override void Set(DssValue value) => IsEnabled = value.Property == "enabled" ? value.Flag() : IsEnabled;

    /// <summary>A <c>ptphase</c> or <c>ctphase</c>, with the index of the phase if it names one.</summary>
    protected static (PhaseChoice, int) PhaseOf(DssValue value) => InlineArithmetic.TryNumber(value.Text, out _)
        ? (PhaseChoice.One, value.Integer(1, DssLimits.Conductors) - 1)
        : (value.Choice("max", "min", "avg") switch
        {
            "max" => PhaseChoice.Highest,
            "min" => PhaseChoice.Lowest,
            _ => PhaseChoice.Mean,
        }, 0);
}

/// <summary><c>invcontrol</c>, <c>expcontrol</c> and <c>storagecontroller</c>, which are held.</summary>
internal sealed class InverterControlObject(Definition definition) : UnlistedObject(definition)
{
    public override void Build()
    {
        if (IsEnabled)
        {
            Warn("is not followed: its inverters are held at their written power.");
        }
    }
}

/// <summary>An object whose properties are not listed, so that only one that is named can be told.</summary>
internal abstract class UnlistedObject(Definition definition) : ControlObject(definition)
{
    public override void Set(DssValue value)
    {
        if (value.IsNamed)
        {
            base.Set(value);
        }
    }
}

/// <summary>An element or a control that would change the voltages, and has no model here.</summary>
internal sealed class RefusedObject(Definition definition) : UnlistedObject(definition)
{
    public override void Build()
    {
        if (IsEnabled)
        {
            throw new DssFaultException(
                $"the class {Class.Name} would change the voltages and is not supported. Remove it, or set enabled=no.");
        }
    }
}
