namespace Mslp.Engine.Simulation;

/// <summary>One load of the network model. A consumer stands for one home for each kW that the model writes.</summary>
internal sealed class SimulatedLoad
{
    // The homes beyond these follow the typical one, with as much noise as that many homes would have.
    private const int MostHomesSimulated = 6;
    private const int AllPhases = -1;

    private readonly Load load;
    private readonly Dice dice;
    private readonly double homeCount;
    private readonly Household[] homes;
    private readonly double solarKw;
    private readonly int solarPhase;
    private double wind;

    public SimulatedLoad(Load load, int phases, Dice dice, double solarShare)
    {
        (this.load, this.dice) = (load, dice);
        var isConsumer = load.Kind == LoadKind.Load && load.Kw >= 0;
        homeCount = isConsumer ? Math.Max(1, Math.Round(load.Kw)) : 0;
        homes = [.. Enumerable.Range(0, (int)Math.Min(homeCount, MostHomesSimulated)).Select(_ => new Household(dice, phases))];
        var roofKw = dice.Between(3, 6) * Math.Max(1, homeCount / 2);
        solarKw = dice.Happens(solarShare) && isConsumer ? roofKw : load.Kind == LoadKind.PvSystem ? Math.Abs(load.Kw) : 0;
        solarPhase = dice.Happens(0.5) && isConsumer && homeCount <= 3 ? dice.Below(phases) : AllPhases;
    }

    /// <summary>Moves on one step, and writes the power of each phase.</summary>
    public void Next(Conditions now, Span<double> kw, Span<double> kvar)
    {
        kw.Clear();
        kvar.Clear();
        foreach (var home in homes)
        {
            home.Next(now, kw, kvar);
        }

        // The sum of n homes departs from the typical by the root of n.
        var scatter = homes.Length == 0 ? 0 : Math.Sqrt(homeCount / homes.Length);
        var crowd = homeCount - (scatter * homes.Length);
        var crowdKw = crowd > 0 ? crowd * Household.TypicalKw(now) : 0;
        var plantKw = homes.Length == 0 ? PlantKw(now) : 0;
        var sunKw = solarKw * now.Sun * dice.Between(0.9, 1.1);
        for (var phase = 0; phase < kw.Length; phase++)
        {
            kw[phase] = (scatter * kw[phase]) + ((crowdKw + plantKw) / kw.Length);
            kw[phase] -= solarPhase == AllPhases ? sunKw / kw.Length : solarPhase == phase ? sunKw : 0;
            kvar[phase] = (scatter * kvar[phase]) + (0.25 * crowdKw / kw.Length);
        }
    }

    /// <summary>A battery fills at midday and empties in the evening; a generator wanders below its written power.</summary>
    private double PlantKw(Conditions now)
    {
        wind = dice.Wander(wind, 30);
        var level = Math.Abs(load.Kw) / (1 + Math.Exp(-1.2 * wind));
        return load.Kind switch
        {
            LoadKind.PvSystem => 0,
            LoadKind.Storage => now.Hour switch { >= 10 and < 14 => level, >= 17 and < 21 => -level, _ => 0 },
            _ => -level,
        };
    }
}
