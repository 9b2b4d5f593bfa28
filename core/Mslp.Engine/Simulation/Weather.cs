using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>What all loads share at one step.</summary>
/// <param name="Hour">The hour of the day, with its fraction.</param>
/// <param name="Cold">The need for heating: 0 in summer, about 1 on a winter's day.</param>
/// <param name="Sun">A solar panel's output over its rating.</param>
internal readonly record struct Conditions(double Hour, bool IsWeekend, double Cold, double Sun);

/// <summary>Seasons at 50° north, with cold spells and passing clouds.</summary>
internal sealed class Weather(int seed)
{
    private const double LatitudeRadians = 50 * Math.PI / 180;
    private const double TiltRadians = 23.44 * Math.PI / 180;

    private readonly Dice dice = new(seed, Chance.Weather);
    private double spell;
    private double overcast;
    private double cloud;

    /// <summary>Call it for each step in turn.</summary>
    public Conditions Next(Instant time)
    {
        var clock = time.InUtc();
        var hour = clock.Hour + (clock.Minute / 60.0);
        (spell, overcast, cloud) = (dice.Wander(spell, 300), dice.Wander(overcast, 100), dice.Wander(cloud, 3));

        var celsius =
            10 - (9 * Math.Cos(2 * Math.PI * (clock.DayOfYear - 20) / 365)) + (3 * Math.Cos(2 * Math.PI * (hour - 15) / 24)) + (3 * spell);
        var declination = TiltRadians * Math.Cos(2 * Math.PI * (clock.DayOfYear - 172) / 365);
        var height = (Math.Sin(LatitudeRadians) * Math.Sin(declination))
            + (Math.Cos(LatitudeRadians) * Math.Cos(declination) * Math.Cos(2 * Math.PI * (hour - 12) / 24));
        var clearness = 0.1 + (0.9 / (1 + Math.Exp((1.5 * overcast) + (0.8 * cloud) - 0.5)));
        return new Conditions(
            hour, clock.DayOfWeek >= IsoDayOfWeek.Saturday, Math.Max(0, 16 - celsius) / 15, Math.Clamp(1.15 * height, 0, 1) * clearness);
    }
}
