namespace Mslp.Engine.Simulation;

/// <summary>One home: a base load that follows the day, appliances that come and go, and perhaps a heat pump and a car.</summary>
internal sealed class Household
{
    private const double HeatPumpShare = 0.35;
    private const double CarShare = 0.2;
    private const double AppliancesPerStep = 0.05;
    private const int AllPhases = -1;

    private readonly Dice dice;
    private readonly double[] circuitShares;
    private readonly double baseKw;
    private readonly double kvarPerKw;
    private readonly double hoursLate;
    private readonly Burst heatPump;
    private readonly Burst car;
    private readonly List<Burst> appliances = [];
    private double mood;
    private double bustle;

    public Household(Dice dice, int phases)
    {
        this.dice = dice;
        double[] weights = [.. Enumerable.Range(0, phases).Select(_ => dice.Factor(0.7))];
        circuitShares = [.. weights.Select(weight => weight / weights.Sum())];
        (baseKw, kvarPerKw, hoursLate) = (0.4 * dice.Factor(0.45), dice.Between(0.15, 0.45), dice.Normal());
        heatPump = new Burst(dice.Happens(HeatPumpShare) ? dice.Between(1.5, 3.5) : 0, dice.Happens(0.5) ? AllPhases : dice.Below(phases));
        var hasCar = dice.Happens(CarShare);
        car = phases == 3 && dice.Happens(0.5) ? new Burst(hasCar ? 11 : 0, AllPhases) : new Burst(hasCar ? 3.7 : 0, dice.Below(phases));
        (mood, bustle) = (dice.Normal(), dice.Normal());
    }

    /// <summary>Roughly the mean of very many homes.</summary>
    public static double TypicalKw(Conditions now) =>
        (0.6 * Activity(now.Hour, now.IsWeekend)) + (HeatPumpShare * 2.5 * HeatingDuty(now)) + (CarShare * 1.5 * Bump(now.Hour, 21, 2.5));

    /// <summary>Moves on one step, and adds its power to each phase.</summary>
    public void Next(Conditions now, Span<double> kw, Span<double> kvar)
    {
        (mood, bustle) = (dice.Wander(mood, 200), dice.Wander(bustle, 4));
        var activity = Activity(now.Hour - hoursLate, now.IsWeekend) * Math.Exp((0.25 * mood) + (0.3 * bustle) - 0.08);
        for (var phase = 0; phase < kw.Length; phase++)
        {
            var power = baseKw * activity * circuitShares[phase] * dice.Between(0.7, 1.3);
            kw[phase] += power;
            kvar[phase] += power * kvarPerKw;
        }

        if (dice.Happens(AppliancesPerStep * activity))
        {
            appliances.Add(new Burst(dice.Between(0.6, 2.8), AnyCircuit()) { StepsLeft = 1 + dice.Below(1 + dice.Below(6)) });
        }

        // A run lasts 6 steps on average; this chance of a start keeps the pump on for the share of time that the cold asks.
        var duty = HeatingDuty(now);
        if (heatPump.StepsLeft == 0 && dice.Happens(duty / ((6 * (1 - duty)) + duty)))
        {
            heatPump.StepsLeft = 2 + dice.Below(9);
        }

        if (car is { Kw: > 0, StepsLeft: 0 } && dice.Happens(0.002 + (0.035 * Bump(now.Hour - hoursLate, 19, 2))))
        {
            car.StepsLeft = 1 + (int)(dice.Between(4, 22) / car.Kw * SimulationOptions.StepsPerHour);
        }

        heatPump.Draw(0.35, kw, kvar);
        car.Draw(0.03, kw, kvar);
        foreach (var appliance in appliances)
        {
            appliance.Draw(0.08, kw, kvar);
        }

        appliances.RemoveAll(appliance => appliance.StepsLeft == 0);
    }

    private static double HeatingDuty(Conditions now) => Math.Min(0.9, 0.05 + (0.6 * now.Cold));

    /// <summary>How busy a home is; about 1 on average.</summary>
    private static double Activity(double hour, bool isWeekend) =>
        0.45 + (1.5 * Bump(hour, 18.5, 2.2))
        + (isWeekend ? (0.8 * Bump(hour, 9.5, 1.5)) + (0.8 * Bump(hour, 13, 2)) : (0.8 * Bump(hour, 7, 1)) + (0.35 * Bump(hour, 12.5, 2)));

    private static double Bump(double hour, double peakHour, double widthHours)
    {
        var away = Math.IEEERemainder(hour - peakHour, 24) / widthHours;
        return Math.Exp(-0.5 * away * away);
    }

    private int AnyCircuit()
    {
        var (left, phase) = (dice.Next(), 0);
        while (phase < circuitShares.Length - 1 && (left -= circuitShares[phase]) > 0)
        {
            phase++;
        }

        return phase;
    }

    /// <summary>A device that draws a fixed power for some steps, on one phase or on all.</summary>
    private sealed class Burst(double ratedKw, int onPhase)
    {
        public double Kw => ratedKw;

        public int StepsLeft { get; set; }

        public void Draw(double kvarPerKw, Span<double> kw, Span<double> kvar)
        {
            for (var phase = 0; phase < kw.Length && StepsLeft > 0; phase++)
            {
                var power = onPhase == AllPhases ? ratedKw / kw.Length : onPhase == phase ? ratedKw : 0;
                kw[phase] += power;
                kvar[phase] += power * kvarPerKw;
            }

            StepsLeft = Math.Max(0, StepsLeft - 1);
        }
    }
}
