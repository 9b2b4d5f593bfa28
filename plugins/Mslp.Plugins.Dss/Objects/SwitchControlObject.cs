using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary><c>swtcontrol</c>, <c>fuse</c>, <c>recloser</c> and <c>relay</c>. None ever trips, but each may be written as open.</summary>
internal sealed class SwitchControlObject(Definition definition) : ControlObject(definition)
{
    public const string Properties = "switchedobj switchedterm action lock delay normal state reset basefreq enabled like";

    // The rest differs between the three classes; "setting" takes a value given by position after the first four.
    public const string ProtectionProperties = "monitoredobj monitoredterm switchedobj switchedterm setting action state enabled like";

    private (string? Element, int Terminal) switched = (null, 1);
    private List<bool>? isOpen;

    public override void Set(DssValue value)
    {
        switch (value.Property)
        {
            case "monitoredobj" or "switchedobj": switched.Element = value.Name(); break;
            case "monitoredterm" or "switchedterm": switched.Terminal = value.Integer(1, DssLimits.Windings); break;
            case "action" or "state" when value.IsNamed || Class.Name == "swtcontrol":
                isOpen = value.List(state => state.Choice("open", "closed", "trip") != "closed");
                break;
            case "like" when value.IsNamed:
                var other = Like<SwitchControlObject>(value);
                (switched, isOpen) = (other.switched, other.isOpen);
                break;
            case "enabled" when value.IsNamed: base.Set(value); break;
        }
    }

    public override void Build()
    {
        if (!IsEnabled || isOpen is null || !isOpen.Contains(true))
        {
            return;
        }

        if (switched.Element?.Split('.', 2) is not [var kind, var name] || Circuit.Find(kind, name) is not CircuitElement element)
        {
            throw new DssFaultException("it is open, so switchedobj must name the element that it opens, such as line.l1.");
        }

        // A fuse has a state for each phase.
        foreach (var (phase, _) in isOpen.Index().Where(state => state.Item))
        {
            element.Switch(switched.Terminal, isOpen.Count == 1 ? 0 : phase + 1, isOpen: true);
        }
    }
}
