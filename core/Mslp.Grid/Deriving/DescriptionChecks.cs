using Mslp.Grid.Elements;
using Mslp.Networks;

namespace Mslp.Grid.Deriving;

/// <summary>What a description must hold to, whoever made it.</summary>
internal static class DescriptionChecks
{
    private const int MostFaults = 100;
    private const int MostConductors = 25;

    private const string NotFinite =
        "its values give no finite admittance or power. Look for a rating, a size or an impedance that is 0 or absurd.";

    /// <summary>Checks that every element has a name of its own, and as many conductors as its values are for.</summary>
    public static void RequireShapes(NetworkDescription network)
    {
        var names = new HashSet<string>(StringComparer.Ordinal);
        var faults = network.Elements
            .Select(element => Fault(element, names.Add(element.FullName) ? FaultOf(element) : "another element has this name too."));
        Throw(faults
            .Append(network.Hertz is > 0 and < 1e6 ? null : new InputFault("the network's frequency must be above 0."))
            .Append(network.Elements.Any(element => element is VoltageSource { IsInService: true })
                ? null : new InputFault("no voltage source is in service, so nothing is energised.")));
    }

    public static void RequireShape(NetworkElement element) => Throw([Fault(element, FaultOf(element))]);

    /// <summary>The bound is far beyond any real value, and leaves room for products of them.</summary>
    public static void RequireFinite(Feeder feeder)
    {
        static InputFault? Check(NetworkElement element, IEnumerable<Complex> values) =>
            Fault(element, values.All(value => value.Magnitude < 1e30) ? null : NotFinite);
        var network = feeder.Description!;
        Throw(
        [
            .. feeder.Sources.Select(source => Check(network.Find(source.Name)!, [.. source.Volts, .. source.AdmittanceSiemens])),
            .. feeder.Branches.Select(branch => Check(branch.Element!, branch.AdmittanceSiemens.Append(branch.LengthMetres))),
            .. feeder.Loads.Select(load => Check(load.Element!,
                [load.Kw, load.Kvar, load.Response?.NominalSiemens ?? 0, load.Response?.Amps(load.Element!.Dependence!.RatedVolts) ?? 0])),
        ]);
    }

    private static InputFault? Fault(NetworkElement element, string? cause) =>
        cause is null ? null : new InputFault($"{element.FullName}: {cause}") { File = element.Origin?.File, Line = element.Origin?.Line };

    private static void Throw(IEnumerable<InputFault?> faults)
    {
        if (faults.OfType<InputFault>().Take(MostFaults).ToImmutableArray() is { IsEmpty: false } found)
        {
            throw new BadInputException(found);
        }
    }

    private static string? FaultOf(Transformer bank, SequenceModel sequences)
    {
        var windings = bank.Windings.Length;
        return windings > 3 || bank.Connections.Any(end => end.Conductors is not [> 0, > 0, > 0, 0])
                ? "with a sequence model it needs two or three windings, each at three phases and earth."
            : sequences.LagDegrees.Length != windings || sequences.Zero.Legs.Length != windings
                || new[] { sequences.Shunts, sequences.Zero.Shunts }.Any(shunts => !shunts.IsEmpty && shunts.Length != windings)
                ? "its sequence model needs one value of each kind for each winding."
            : null;
    }

    private static string? FaultOf(NetworkElement element)
    {
        var ends = element.Connections;
        var count = ends.IsEmpty ? 0 : ends[0].Conductors.Length;
        return element.Name.Length == 0 || ends.Any(end => end.Bus.Length == 0) ? "it and its buses must have names."
            : count is 0 or > MostConductors || ends.Any(end => end.Conductors.Length != count)
                ? $"its terminals must all have the same number of conductors, from 1 to {MostConductors}."
            : ends.Any(end => end.Conductors.Any(conductor => conductor < 0) || end.Open.Any(index => (uint)index >= count))
                ? "a conductor's number is negative, or one that it lacks is open."
            : element switch
            {
                Line { Type: var type } line =>
                    type.OhmsPerKm.Length != count * count || (!type.SiemensPerKm.IsEmpty && type.SiemensPerKm.Length != count * count)
                        ? $"it has {count} conductor(s), but its type {Quoted.Text(type.Name)} has {type.Conductors}."
                        : line.LengthMetres >= 0 ? null : "its length must be 0 or more.",
                Transformer { Windings.Length: var windings } bank =>
                    windings < 2 || count < 2 || bank.Reactances.Length != windings * (windings - 1) / 2
                        ? "it needs two windings or more, each with its phases and one more conductor, and a reactance for each pair."
                        : bank.Sequences is { } sequences ? FaultOf(bank, sequences) : null,
                Reactor reactor => Fits(reactor.Phases, reactor.To, reactor.Ohms.Length),
                Capacitor bank when bank.Steps.IsEmpty || (bank.To is null && !bank.CoupledFarads.IsEmpty) =>
                    "it needs a step, and a delta cannot be coupled.",
                Capacitor bank =>
                    Fits(bank.Phases, bank.To, bank.CoupledFarads.IsEmpty ? bank.Phases * bank.Phases : bank.CoupledFarads.Length),
                LoadElement when count < 2 => "it needs a phase and the conductor that it returns to, as in [1, 0].",
                LoadElement { Dependence: { Model: LoadModel.Zip, Zip.Length: < 7 } } => "its ZIP model needs seven numbers.",
                LoadElement { Dependence: { Model: LoadModel.HoldsVoltage, GivenKvar: var (least, most) } } when !(least <= most) =>
                    "it holds its voltage, so its least reactive power must not be above its most.",
                VoltageSource source when !(source.Kv > 0 && source.PerUnit > 0) => "its voltage must be above 0.",
                _ => null,
            };

        string? Fits(int phases, Connection? to, int entries) =>
            entries == phases * phases && phases > 0 && count == (to is null ? Primitive.DeltaConductors(phases) : phases)
                ? null : $"its {count} conductor(s) do not fit its {phases} phase(s).";
    }
}
