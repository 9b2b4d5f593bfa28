using Mslp.Engine.Simulation.Events;
using Mslp.Engine.Simulation.Records;
using NodaTime;

namespace Mslp.Engine.Simulation;

/// <summary>What to simulate. The demand and the errors of the network model do not depend on where the meters are.</summary>
internal sealed record SimulationOptions
{
    public const int StepsPerHour = 4;
    public const int StepsPerDay = StepsPerHour * NodaConstants.HoursPerDay;

    public static Duration Step => Duration.FromHours(1) / StepsPerHour;

    public int Seed { get; init; } = 1;

    /// <summary>The first day to estimate, in UTC.</summary>
    public LocalDate FirstDay { get; init; } = new(2025, 3, 17);

    public int PastDays { get; init; } = 28;

    /// <summary>The days to estimate.</summary>
    public int Days { get; init; } = 2;

    /// <summary>Estimation meters, the one at the head included; the heads of a town count as one. A small feeder gets fewer.</summary>
    public int Meters { get; init; } = 6;

    public int EvaluationMeters { get; init; } = 3;

    /// <summary>Names of buses that get a further estimation meter, of voltages only.</summary>
    public ImmutableArray<string> ExtraMeterBuses { get; init; } = [];

    /// <summary>The share of consumers with solar panels.</summary>
    public double SolarShare { get; init; } = 0.2;

    /// <summary>The truth is kept for the buses with loads, thinned evenly to this many.</summary>
    public int TruthBuses { get; init; } = 1000;

    /// <summary>One standard deviation of a line's true length around the written one.</summary>
    public double LengthErrorPercent { get; init; } = 8;

    /// <summary>Multiplies the meters' errors: 0.1% of gain and 0.05 V of noise on 230 V, and 1% on powers.</summary>
    public double MeterErrorScale { get; init; } = 1;

    /// <summary>What happens to the grid in the days to estimate. Each event gets an equal share of them, in this order.</summary>
    public ImmutableArray<WantedEvent> Events { get; init; } = [];

    /// <summary>Whether the case gets a <c>switching</c> table, with the events that such a table can tell.</summary>
    public bool EventsAreTold { get; init; }

    /// <summary>Whether a meter of voltages falls silent when all its phases are dead, instead of reading 0.</summary>
    public bool DeadMetersAreSilent { get; init; }

    /// <summary>How homes log their volts in the history; null where they do not.</summary>
    public HomeVoltsOptions? HomeVolts { get; init; }

    /// <summary>What is wrong in the records, with an entry for each fault. The grid and what is measured of it stay the same.</summary>
    public ImmutableArray<RecordFault> Faults { get; init; } = [];

    public Instant Start => From - Duration.FromDays(PastDays);

    public Instant From => FirstDay.AtStartOfDayInZone(DateTimeZone.Utc).ToInstant();

    public Instant To => From + Duration.FromDays(Days);

    public int StepCount => (PastDays + Days) * StepsPerDay;
}
