using Mslp.Networks;
using Mslp.Plugins.Audit.Model;
using Mslp.Plugins.Audit.Searches;
using NodaTime;
using static System.FormattableString;

namespace Mslp.Plugins.Audit.Findings;

/// <summary>Homes on another phase, at another bus or on another feeder, and customers that the network lacks.</summary>
internal sealed class LoadFindings(Fit fit, LoadSearch search, Doubts doubts)
{
    private const double LeastDoubt = 0.02;
    private const double NextDoorMetres = 70;
    private const double NextDoorOdds = 50;

    private Sites Sites => fit.Past.Sites;

    private Feeder Feeder => fit.Past.Day.Feeder;

    public IEnumerable<Finding> All()
    {
        var wrong = new List<Misplaced>();
        foreach (var placement in search.Placements)
        {
            var home = fit.Past.Homes[placement.Home];
            var (written, found) = (home.Written!.Value, fit.Hypothesis.Places[placement.Home]);
            found = found != written && placement.Places.Contains(found) ? found : placement.BestBeside(written);

            // Of three phases the likeliest is the best guess even where it is unsure. A home leaves its bus only when that is sure.
            var probability = Probability(placement, found);
            var isApplied = found != written && found == fit.Hypothesis.Places[placement.Home]
                && (home.IsAtHome(found) || probability >= Report.Sure);
            AddDoubts(placement, isApplied ? found : written);
            if (isApplied || (found != written && probability >= Report.Possible))
            {
                wrong.Add(new(placement, found, isApplied));
            }
        }

        return wrong.Count == 0 ? [] : FindingsOf(wrong);
    }

    /// <summary>
    /// A new load at a place. Where its transformer's loads all lie between phases, so does it: such a grid may have no earth, and a
    /// load to earth would shift all its voltages.
    /// </summary>
    public static LoadElement LoadAt(Fit fit, Place place, string name, double kw, double kvar)
    {
        var (feeder, graph, bus) = (fit.Past.Day.Feeder, fit.Network.Graph, fit.Past.Sites.Buses[place.Site]);
        var ports = feeder.Loads.Where(load => graph.HeadOf(load.Bus) == graph.HeadOf(bus)).SelectMany(load => load.Ports).ToList();
        int[] phases = [.. Enumerable.Range(0, 3).Select(turn => ((Math.Max(place.Phase - 1, 0) + turn) % 3) + 1)
            .Where(phase => feeder.FindNode(bus, phase) is not null).Take(place.Phase == 0 ? 3 : 2)];
        var isThreeWire = ports.Count > 0 && phases.Length > 1
            && ports.TrueForAll(port => port.To != Node.Earth && feeder.Nodes[port.To].Conductor <= 3);
        return isThreeWire
            ? new(name, new(fit.Past.Sites.NameOf(place.Site), [.. phases]), kw, kvar) { Wiring = LoadWiring.Delta }
            : new(name, ConnectionTo(fit, place), kw, kvar);
    }

    private static Connection ConnectionTo(Fit fit, Place place)
    {
        var bus = fit.Past.Sites.Buses[place.Site];
        var neutral = fit.Network.Switched.FindNode(bus, 4) is null ? 0 : 4;
        return new(fit.Past.Sites.NameOf(place.Site), place.Phase == 0 ? [1, 2, 3, neutral] : [place.Phase, neutral]);
    }

    /// <summary>A name that no load has.</summary>
    public static string FreeName(Feeder feeder, string wanted) =>
        feeder.Loads.Any(load => load.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
        ? FreeName(feeder, wanted + "_") : wanted;

    private double Probability(Placement placement, Place found)
    {
        var home = fit.Past.Homes[placement.Home];
        if (found.IsElsewhere || home.IsAtHome(found))
        {
            return placement.Probability(place => found.IsElsewhere ? place.IsElsewhere : !place.IsElsewhere && place.Phase == found.Phase);
        }

        var moved = placement.Probability(place => !place.IsElsewhere && !home.IsAtHome(place));
        var staying = placement.Probability(place => place.IsElsewhere || home.IsAtHome(place));
        return moved / (moved + (staying * (IsNextDoor(placement.Home, found) ? NextDoorOdds : 1)));
    }

    /// <summary>Whether a home has moved no further than errors in the lengths around it could make it seem to.</summary>
    private bool IsNextDoor(int home, Place found)
    {
        var (written, graph) = (fit.Past.Homes[home].Written!.Value, fit.Network.Graph);
        return !written.IsElsewhere && !found.IsElsewhere && found.Phase == written.Phase && NextDoorMetres
            > Loops.Between(graph, Sites.Buses[written.Site], Sites.Buses[found.Site])
                .Sum(bus => Feeder.Branches[graph.ParentBranch[bus]].LengthMetres);
    }

    private double UsualKw(int home) => Math.Sqrt(Series.MeanSquare(fit.Past.Homes[home].Kw));

    private void AddDoubts(Placement placement, Place used)
    {
        for (var index = 0; index < placement.Places.Length; index++)
        {
            if (placement.Places[index] != used && placement.Probabilities[index] > LeastDoubt)
            {
                doubts.AddMove(used, placement.Places[index], UsualKw(placement.Home), placement.Probabilities[index]);
            }
        }
    }

    private IEnumerable<Finding> FindingsOf(List<Misplaced> wrong)
    {
        var effects = doubts.Effects(wrong.ConvertAll(load =>
            doubts.Move(fit.Past.Homes[load.Placement.Home].Written!.Value, load.Found, UsualKw(load.Placement.Home))));
        return
            from load in wrong.Zip(effects, (load, effect) => (load.Placement, load.Found, load.IsApplied, Effect: effect))
            where load.Effect >= Report.LeastEffectVolts || !IsNextDoor(load.Placement.Home, load.Found)
            from finding in FindingsOf(load.Placement, load.Found)
            select finding with { IsApplied = load.IsApplied, EffectVolts = load.Effect };
    }

    private IEnumerable<Finding> FindingsOf(Placement placement, Place found)
    {
        var home = fit.Past.Homes[placement.Home];
        var (written, probability) = (home.Written!.Value, Probability(placement, found));
        var (evidence, plot) = Evidence(placement, written, found);
        if (home.Load is not { } index)
        {
            var customer = fit.Past.Day.History.Customers[home.Customer!.Value].Name;
            var load = LoadAt(fit, found, FreeName(Feeder, customer), home.MeanKw, home.MeanKvar);
            yield return new(FindingKind.Bus, load.FullName, "", Sites.NameOf(found.Site), probability)
            {
                Evidence = $"Customer {customer} is in the history but not in the network. {evidence}",
                Changes = [new AddLoad(load)],
                Customer = customer,
                Bus = Sites.Buses[found.Site],
                Plot = plot,
            };
            yield break;
        }

        var name = Feeder.Loads[index].Element!.FullName;
        var finding = new Finding(FindingKind.ForeignLoad, name, Sites.NameOf(written.Site), "", probability)
        {
            Evidence = evidence,
            Group = name,
            Bus = Feeder.Loads[index].Bus,
            Plot = plot,
        };
        if (found.IsElsewhere)
        {
            yield return finding with { Changes = [new DropLoad(name)] };
            yield break;
        }

        // A service that is written with one phase cannot carry another, so the load then goes to the service's joint.
        var move = new MoveLoad(name, Sites.NameOf(found.Site)) { Neutral = ConnectionTo(fit, found).Conductors[^1] };
        ImmutableArray<NetworkChange> toJoint = found.Site != written.Site && home.IsAtHome(found) ? [move] : [];
        if (!home.IsAtHome(found))
        {
            yield return finding with { Kind = FindingKind.Bus, Found = move.Bus, Changes = [move] };
        }

        if (found.Phase != written.Phase)
        {
            yield return finding with
            {
                Kind = FindingKind.Phase,
                Written = Invariant($"{written.Phase}"),
                Found = Invariant($"{found.Phase}"),
                Probability = placement.Probability(place => !place.IsElsewhere && place.Phase == found.Phase),
                Changes = [.. toJoint, new RephaseLoad(name, written.Phase, found.Phase)],
            };
        }
    }

    private (string Text, EvidencePlot Plot) Evidence(Placement placement, Place written, Place found)
    {
        string Name(Place place) => (place.Phase > 0 ? Invariant($"phase {place.Phase} of ") : "") + $"bus {Sites.NameOf(place.Site)}";
        var days = Invariant($"{Math.Max(fit.Past.Hours.Count / NodaConstants.HoursPerDay, 1)} days");
        if (search.VoltsTestOf(placement.Home) is { } test && (written.IsElsewhere || placement.Places.Contains(written)))
        {
            double Misfit(Place place) =>
                place.IsElsewhere ? test.MisfitElsewhere : placement.Volts[Array.IndexOf(placement.Places, place)].MisfitVolts;
            if (Misfit(written) > (found.IsElsewhere ? 1 : 1.1) * Misfit(found))
            {
                var misses = written.IsElsewhere ? "" : Invariant($"miss {Name(written)} by {Misfit(written):F2} V");
                var follows = found.IsElsewhere ? "" : Invariant($"follow {Name(found)} within {Misfit(found):F2} V");
                var text = found.IsElsewhere ? $"{misses}, and no meter sees its power. Trace its service to another feeder"
                    : written.IsElsewhere ? follows
                    : $"{follows}, and {misses}";
                var (measured, asWritten, asFound) = (VoltsTest.MeanOf(test.Measured), test.Predicted(written), test.Predicted(found));
                return ($"Over {days} its volts {text}.",
                    Report.Plot(fit.Past, "Its volts, less their daily habit", "V", measured, asWritten, asFound));
            }
        }

        var (own, isMoved) = (fit.Past.Homes[placement.Home].CentredKw, found == fit.Hypothesis.Places[placement.Home]);
        var seen = isMoved ? search.Power.SeenRatherThanAt(placement.Home, written)
            : Series.Plus(own, -1, search.Power.SeenRatherThanAt(placement.Home, found));
        var share = Invariant($"{Math.Clamp(100 * Series.Dot(seen, own) / (Series.Dot(own, own) + 1e-12), 0, 100):F0}%");
        var where = found.IsElsewhere ? $"miss {share} of the swings of its power at {Name(written)}. Trace its service to another feeder"
            : $"see {share} of the swings of its power at {Name(found)}" + (written.IsElsewhere ? "" : $" instead of {Name(written)}");
        return ($"Over {days} the other meters {where}.",
            Report.Plot(fit.Past, "Power that is not where it is written", "kW", seen, new double[own.Length], own));
    }

    private sealed record Misplaced(Placement Placement, Place Found, bool IsApplied);
}
