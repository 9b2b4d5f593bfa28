namespace Mslp.Engine.Simulation.Records;

/// <summary>A home on another substation. It shares the weather and the grid above with this feeder, and nothing else.</summary>
internal sealed class ForeignHome(Feeder real, Load load, Dice dice, double solarShare, double scale)
{
    // Shares of the nominal voltage: its transformer's boost, the drop per kW of its own and of a typical neighbour, and the rest.
    private const double Boost = 0.03;
    private const double OwnDrop = 0.003;
    private const double StreetDrop = 0.012;
    private const double Wander = 0.004;

    private readonly SimulatedLoad demand = new(load, load.Ports.Length, dice, solarShare);
    private readonly double[] kw = new double[load.Ports.Length];
    private readonly double[] kvar = new double[load.Ports.Length];
    private readonly double[] street = new double[load.Ports.Length];
    private double shared;
    private Complex sum;

    public Dice Dice => dice;

    /// <param name="state">This feeder's state, for its source's voltage.</param>
    public void Next(Conditions now, double[] state)
    {
        demand.Next(now, kw, kvar);
        shared = (state[real.State.SourceVolts(0, 0)] / real.Sources[0].Volts[0].Magnitude) - (StreetDrop * Household.TypicalKw(now));
        for (var phase = 0; phase < kw.Length; phase++)
        {
            street[phase] = dice.Wander(street[phase], 6);
            sum += scale * new Complex(kw[phase], kvar[phase]);
        }
    }

    public double Volts(int phase) =>
        real.Buses[load.Bus].NominalVolts * (1 + Boost + shared + (Wander * street[phase]) - (OwnDrop * scale * kw[phase]));

    /// <summary>The sum of its powers since the last call.</summary>
    public Complex EndHour()
    {
        (var total, sum) = (sum, 0);
        return total;
    }
}
