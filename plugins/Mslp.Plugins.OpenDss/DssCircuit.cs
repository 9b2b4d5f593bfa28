using static System.FormattableString;

namespace Mslp.Plugins.OpenDss;

/// <summary>A feeder built in OpenDSS from the script of its description, and solved there.</summary>
internal sealed class DssCircuit : IDisposable
{
    private const int MaxIterations = 2000;
    private const double BestTolerance = 1e-12;

    // Tiny impedances leave rounding noise that no number of iterations removes.
    private const double NoiseTolerance = 1e-7;

    private readonly Feeder feeder;

    // Where each node is in OpenDSS's vector; −1 for a dead one.
    private readonly int[] places;
    private readonly Port[] loadPlaces;
    private readonly Complex[] across;
    private readonly Complex[] volts;

    /// <param name="library">The library to make a context in.</param>
    /// <param name="feeder">The network.</param>
    /// <param name="changes">Commands to run after the feeder's own.</param>
    public DssCircuit(DssLibrary library, Feeder feeder, IEnumerable<string> changes)
    {
        if (feeder.Script.IsEmpty)
        {
            throw new BadInputException("the power-flow plugin \"opendss\" needs a feeder that has a description.");
        }

        (this.feeder, Context) = (feeder, new DssContext(library));
        try
        {
            Build(changes);
            var names = Context.NodeNames().Index()
                .ToDictionary(node => node.Item.ToLowerInvariant(), node => node.Index, StringComparer.Ordinal);
            places = [.. feeder.Nodes.Select((node, index) => !node.IsEnergised ? -1 : names.GetValueOrDefault(NameOf(feeder, index), -2))];
            if (Array.IndexOf(places, -2) is >= 0 and var missing)
            {
                throw new InvalidOperationException($"OpenDSS has no node {NameOf(feeder, missing)}.");
            }
        }
        catch
        {
            Context.Dispose();
            throw;
        }

        int PlaceOf(int node) => node == Node.Earth ? Node.Earth : places[node];
        loadPlaces = [.. feeder.LoadPhases.Select(phase => new Port(PlaceOf(phase.Port.From), PlaceOf(phase.Port.To)))];
        (across, volts) = (new Complex[loadPlaces.Length], new Complex[places.Length]);
    }

    public DssContext Context { get; }

    /// <summary>A node as <c>bus.conductor</c>.</summary>
    public static string NameOf(Feeder feeder, int node) =>
        Invariant($"{feeder.ScriptName(feeder.Nodes[node].Bus)}.{feeder.Nodes[node].Conductor}");

    public void StartFrom(ReadOnlySpan<Complex> start)
    {
        var own = Context.Volts;
        own.Clear();
        for (var node = 0; node < places.Length; node++)
        {
            if (places[node] >= 0)
            {
                own[places[node]] = start[node];
            }
        }
    }

    /// <summary>
    /// Lets OpenDSS iterate until the loads' voltages settle. Its own test looks at every node's magnitude to earth, which at a
    /// neutral or on a winding with no earth is mostly rounding noise, and so never passes at the tolerance that perturbation needs.
    /// </summary>
    public PowerFlowSolution Solve(double tolerance)
    {
        tolerance = Math.Max(tolerance, BestTolerance);
        var last = double.PositiveInfinity;
        for (var iteration = 0; iteration < MaxIterations && !double.IsNaN(last); iteration++)
        {
            Context.Call("Solution_Solve");
            if (Context.TakeError() is { } error)
            {
                return new PowerFlowSolution(default) { Failure = $"OpenDSS could not solve the circuit: {error}" };
            }

            // What remains of a geometric series is its last term times ratio / (1 − ratio).
            var change = Change();
            var ratio = change / last;
            if (iteration > 1 && (change == 0 || (ratio < 1 ? change < tolerance * (1 - ratio) : change < NoiseTolerance)))
            {
                return Solution();
            }

            last = change;
        }

        return new PowerFlowSolution(default) { Failure = "the power flow does not converge: the feeder cannot carry this demand" };
    }

    public void Dispose() => Context.Dispose();

    private void Build(IEnumerable<string> changes)
    {
        foreach (var command in feeder.Script.Concat(changes))
        {
            Context.Run(command);
        }

        foreach (var line in feeder.Branches.Where(branch => branch.LengthFactor != 1))
        {
            Context.Set("Lines_Set_Name", line.Name["line.".Length..]);
            Context.Set("Lines_Set_Length", Context.Number("Lines_Get_Length") * line.LengthFactor);
        }

        // A dead part with no path to earth would make the whole matrix singular.
        foreach (var (index, _) in feeder.Nodes.Index().Where(node => !node.Item.IsEnergised))
        {
            Context.Run(Invariant($"new reactor.mslp:dead:{index} phases=1 bus1={DssContext.Quote(NameOf(feeder, index))} r=1e7 x=0"));
        }

        Context.Run("set mode=snapshot controlmode=off miniterations=1 maxiterations=1");
        Context.Run("solve");
    }

    /// <summary>The largest relative change of a load's voltage since this was last asked.</summary>
    private double Change()
    {
        var own = Context.Volts;
        var change = 0.0;
        for (var phase = 0; phase < across.Length; phase++)
        {
            var now = loadPlaces[phase].Across(own);
            change = Math.Max(change, (now - across[phase]).Magnitude / Math.Max(now.Magnitude, 1));
            across[phase] = now;
        }

        return change;
    }

    private PowerFlowSolution Solution()
    {
        var own = Context.Volts;
        for (var node = 0; node < places.Length; node++)
        {
            volts[node] = places[node] < 0 ? 0 : own[places[node]];
        }

        return Array.TrueForAll(volts, Complex.IsFinite) && Array.Exists(volts, phasor => phasor != 0)
            ? new PowerFlowSolution(volts)
            : new PowerFlowSolution(default) { Failure = "OpenDSS finds no voltages: a part of the network may have no path to earth" };
    }
}
