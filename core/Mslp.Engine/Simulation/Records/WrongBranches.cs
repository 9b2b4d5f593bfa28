using System.Globalization;
using Mslp.Grid;
using Mslp.Networks;

namespace Mslp.Engine.Simulation.Records;

/// <summary>Spoils the records of lines, switches and taps, each at most once. A method gives null when none suits it.</summary>
internal sealed class WrongBranches(Places places)
{
    private const double StretchMetres = 100;
    private const double LeastRatio = 1.4;
    private const double MostRatio = 3.5;

    public List<NetworkChange> Changes { get; } = [];

    /// <summary>Writes another type for a stretch of one type, or half its length where no known type differs enough.</summary>
    public WrongRecord[]? Retype(Dice dice)
    {
        if (dice.Shuffled(places.FedBy<Line>().Where(bus => places.LoadsBehind[bus] >= 2 && Cable(bus) is not null)) is not [var end, ..])
        {
            return null;
        }

        var (type, metres) = (Cable(end)!.Type, 0.0);
        List<Line> stretch = [];
        foreach (var line in places.Upstream(end).Select(Cable))
        {
            if (metres >= StretchMetres || line?.Type.Name != type.Name)
            {
                break;
            }

            stretch.Add(line);
            metres += line.LengthMetres;
        }

        var network = places.Feeder.Description!;
        var known = network.CableTypes.Concat(network.Elements.OfType<Line>().Select(line => line.Type));
        var other = dice.Shuffled(known.DistinctBy(one => one.Name))
            .FirstOrDefault(one => one.Name != "" && type.Name != "" && one.Conductors == type.Conductors
                && Math.Exp(Math.Abs(Math.Log(one.OhmsPerKm[0].Real / type.OhmsPerKm[0].Real))) is >= LeastRatio and <= MostRatio);
        NetworkChange Spoiled(Line line) => other is null ? new ScaleLine(line.FullName, 0.5) : new RetypeLine(line.FullName, other);
        Changes.AddRange(stretch.Select(Spoiled));
        return [.. stretch.Select(line =>
            new WrongRecord(FindingKind.Cable, line.FullName, (other ?? type).Name, other is null ? "2" : type.Name))];
    }

    public WrongRecord[]? MoveOpenPoint(Dice dice)
    {
        var move = dice.Shuffled(places.OpenPointMoves().Where(one => IsRight(one.Tie) && IsRight(one.Cut)))
            .FirstOrDefault(one => places.Feeder.With([.. Changes, .. one.Changes]).LoadPhases.Length == places.Feeder.LoadPhases.Length);
        Changes.AddRange(move?.Changes ?? []);
        return move is null
            ? null
            : [new(FindingKind.Switch, move.Cut.FullName, "open", "closed"), new(FindingKind.Switch, move.Tie.FullName, "closed", "open")];
    }

    public WrongRecord[]? Retap(Dice dice)
    {
        var right = places.FedBy<Transformer>().Select(places.Into).OfType<Transformer>().Where(IsRight);
        if (dice.Shuffled(right) is not [var transformer, ..])
        {
            return null;
        }

        var step = places.TapStep(transformer, dice);
        Changes.Add(step);
        return [new(FindingKind.Tap, step.Element, Text(step.Tap), Text(transformer.Windings[step.Winding].Tap))];
    }

    private static string Text(double tap) => tap.ToString(CultureInfo.InvariantCulture);

    private bool IsRight(NetworkElement element) => !Changes.Exists(change => change.Element == element.FullName);

    private Line? Cable(int bus) => places.Into(bus) is Line { IsSwitch: false, HasLength: true } line && IsRight(line) ? line : null;
}
