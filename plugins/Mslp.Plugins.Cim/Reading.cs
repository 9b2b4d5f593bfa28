using Mslp.Plugins.Cim.Equipment;
using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim;

/// <summary>What all equipment is read with, and the elements made so far.</summary>
internal sealed class Reading
{
    private const double BondOhms = 1e-6;

    private readonly ILookup<Role, CimObject> byRole;
    private readonly Dictionary<CimObject, string> names;
    private readonly HashSet<string> fullNames = new(StringComparer.Ordinal);
    private readonly HashSet<CimNode> bonded = [];

    public Reading(CimModel model, CimSettings settings)
    {
        (Model, Settings) = (model, settings);
        Wiring = new Wiring(model, Messages);
        Conventions = new Conventions(model, settings, Messages);
        byRole = model.All.Where(item => item.RoleOf() != Role.Unsupported || Wiring.Of(item).Count > 0).ToLookup(Roles.RoleOf);
        var tanks = model.OfClass("TransformerTank").ToList();
        IEnumerable<CimObject>[] groups =
        [
            [.. Of(Role.Line), .. Of(Role.Switch)],
            [.. Of(Role.Series), .. Of(Role.Shunt), .. Of(Role.Earthing)],
            [.. Of(Role.Transformer).Except(tanks.Select(tank => tank.Known("PowerTransformer")).OfType<CimObject>()), .. tanks],
            Of(Role.Consumer), Of(Role.Producer), Of(Role.Inverter),
        ];
        names = groups.SelectMany(group => Names.Unique(group, Messages)).ToDictionary();
    }

    public CimModel Model { get; }

    public CimSettings Settings { get; }

    public Messages Messages { get; } = new();

    public Wiring Wiring { get; }

    public Conventions Conventions { get; }

    public List<NetworkElement> Elements { get; } = [];

    public List<TapControl> TapControls { get; } = [];

    public IEnumerable<CimObject> Of(Role role) => byRole[role];

    public string NameOf(CimObject item) => names.GetValueOrDefault(item) ?? Names.Plain(item.Name ?? item.Id);

    /// <summary>
    /// Adds an element that stands for an object, or with <paramref name="isPart"/> for a part that its names do not lead to.
    /// </summary>
    public NetworkElement Add(CimObject item, NetworkElement element, bool isPart = false)
    {
        for (var (name, copy) = (element.Name, 2); !fullNames.Add(element.FullName); copy++)
        {
            element = element with { Name = $"{name}_{copy}" };
        }

        Elements.Add(element with
        {
            Aliases = isPart ? [] : [.. Names.Aliases(item, element.Name).Union(element.Aliases)],
            IsInService = element.IsInService && IsInService(item),
            Origin = item.Place,
        });
        return Elements[^1];
    }

    /// <summary>Joins a node's neutral to earth.</summary>
    public void Bond(CimNode node, CimObject cause)
    {
        if (node.HasNeutral && IsInService(cause) && bonded.Add(node))
        {
            Add(cause, new Reactor($"{node.Name}_earth", new(node.Name, [PhaseCode.Neutral]), new(node.Name, [0]), [BondOhms]),
                isPart: true);
        }
    }

    /// <summary>The input or the solution's value, whichever wins.</summary>
    /// <param name="isControlled">Whether a control moves it, so that the input is only where that starts.</param>
    public T? State<T>(T? input, Func<T?> solved, bool isControlled = false)
        where T : struct =>
        Settings.State == CimState.Sv || (Settings.State == CimState.Auto && isControlled && !Conventions.DoubtsSolution)
            ? solved() ?? input : input ?? solved();

    public bool IsInService(CimObject item) =>
        State(item.Flag("inService"), () => item.Solved("SvStatus", "ConductingEquipment", state => state.Flag("inService")))
        ?? item.Flag("normallyInService") ?? true;

    public bool IsOpen(CimObject item) =>
        State(item.Flag("open"),
            () => item.Solved("SvSwitch", "Switch", state => state.Choice("phase") is null ? state.Flag("open") : null))
        ?? item.Flag("normalOpen") ?? false;

    /// <summary>The control of a machine, a tap changer or a shunt, if both it and its equipment have it switched on.</summary>
    public static CimObject? ControlOf(CimObject item, string role = "RegulatingControl") =>
        item.Flag("controlEnabled") != false && item.Link(role) is { } control
            && (control.Flag("enabled") ?? item.Flag("controlEnabled") ?? false)
            ? control : null;

    /// <summary>The kV in the unit of a control's target and band.</summary>
    public double KvOf(CimObject control) => control.Choice("targetValueUnitMultiplier") == "k" ? 1 : Conventions.Kv;

    /// <summary>The lowest current limit at any of the terminals, which is the one that may last.</summary>
    public double? RatedAmps(CimObject item)
    {
        if (!Model.OfClass("CurrentLimit").Any())
        {
            return null;
        }

        var sets = Wiring.Of(item)
            .SelectMany(end => end.Source.Children("OperationalLimitSet", "Terminal").Append(end.Source.Known("OperationalLimitSet")))
            .Concat(item.Children("OperationalLimitSet", "Equipment"));
        return sets.SelectMany(set => set?.Children("CurrentLimit", "OperationalLimitSet") ?? [])
            .Min(limit => limit.AboveZero("value") ?? limit.AboveZero("normalValue"));
    }

    /// <summary>The nominal voltage between phases at a terminal.</summary>
    public static double KvAt(CimTerminal end) =>
        end.Node.Level.Kv ?? throw end.Equipment.Fault("it needs the nominal voltage of its node, and no BaseVoltage gives that.");
}
