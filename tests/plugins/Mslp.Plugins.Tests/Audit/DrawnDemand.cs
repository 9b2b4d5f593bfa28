namespace Mslp.Plugins.Tests.Audit;

/// <summary>
/// Quarter hours of homes' power: a daily habit, weather that all share, a base that wanders, and appliances on one phase each.
/// </summary>
internal sealed class DrawnDemand(Random random, int steps)
{
    public const int StepsPerHour = 4;
    private const int StepsPerDay = 24 * StepsPerHour;

    private readonly double[] weather = Wander(random, steps, memory: 0.99);
    private readonly double[] clouds = Wander(random, steps, memory: 0.95);

    public static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>A series of unit variance that keeps a share of itself from step to step.</summary>
    public static double[] Wander(Random random, int steps, double memory)
    {
        var value = Normal(random);
        return [.. Enumerable.Range(0, steps).Select(_ => value = (memory * value) + (Math.Sqrt(1 - (memory * memory)) * Normal(random)))];
    }

    /// <summary>For each phase of a home, its kW + j kvar at each step.</summary>
    public Complex[][] Home(int phases, bool hasSolar)
    {
        var (size, peak, kvarPerKw) = ((phases == 1 ? 0.6 : 1.3) * Math.Exp(0.5 * Normal(random)),
            17 + (4 * random.NextDouble()), 0.15 + (0.2 * random.NextDouble()));
        var (level, solarKw, solarPhase) =
            (Wander(random, steps, memory: 0.9), hasSolar ? 2 + (3 * random.NextDouble()) : 0, random.Next(phases));
        double[] shares = [.. Enumerable.Range(0, phases).Select(_ => 0.5 + random.NextDouble())];
        var (power, total) = (Array.ConvertAll(shares, _ => new Complex[steps]), shares.Sum());
        for (var step = 0; step < steps; step++)
        {
            var hour = (double)(step % StepsPerDay) / StepsPerHour;
            var habit = 0.5 + Math.Exp(-Math.Pow((hour - peak) / 2.5, 2)) + (0.5 * Math.Exp(-Math.Pow((hour - 8) / 2, 2)));
            var kw = size * habit * Math.Exp((0.4 * level[step]) + (0.12 * weather[step]));
            for (var phase = 0; phase < phases; phase++)
            {
                power[phase][step] += kw * shares[phase] / total * new Complex(1, kvarPerKw + (0.2 * (random.NextDouble() - 0.5)));
            }

            power[solarPhase][step] -= solarKw * Math.Max(Math.Sin(Math.PI * (hour - 6) / 12), 0) / (1 + Math.Exp(-1.5 * clouds[step]));
            if (random.NextDouble() < 0.04 * size * habit)
            {
                var (phase, appliance, end) =
                    (random.Next(phases), 0.8 + (2 * random.NextDouble()), Math.Min(step + 1 + random.Next(5), steps));
                for (var on = step; on < end; on++)
                {
                    power[phase][on] += new Complex(appliance, 0.1 * appliance);
                }
            }
        }

        return power;
    }
}
