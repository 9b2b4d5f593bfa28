using System.Globalization;

namespace Mslp.Engine.Simulation.Records;

/// <summary>Spoils the records of estimation meters, each at most once. A method gives null when none is left that suits it.</summary>
internal sealed class WrongMeters(Metering metering)
{
    public List<MeterFault> Faults { get; } = [];

    /// <summary>The first meter, at the head, is what names the phases and tells the time.</summary>
    public WrongRecord[]? Rotate(Dice dice) => Spoil(dice, meter => meter > 0 && Count(meter, channel => channel.IsVoltage) == 3, meter =>
    {
        var order = dice.Pick(["231", "312"]);
        return (new(meter) { Phases = order }, FindingKind.MeterPhases, "123", order);
    });

    public WrongRecord[]? Delay(Dice dice) => Spoil(dice, meter => meter > 0, meter =>
    {
        var steps = dice.Pick([1, 2, 4, 4]);
        return (new(meter) { StepsLate = steps }, FindingKind.MeterClock, "0", Text(steps * SimulationOptions.Step.TotalMinutes));
    });

    public WrongRecord[]? Scale(Dice dice) => Spoil(dice, meter => metering.Meters[meter].Flow is not null, meter =>
    {
        var factor = dice.Pick([0.5, 0.8, 1.25, 2, 1000]);
        return (new(meter) { FlowFactor = factor }, FindingKind.MeterScale, "1", Text(factor));
    });

    public WrongRecord[]? KeepOnePhase(Dice dice) => Spoil(
        dice, meter => metering.Meters[meter].Flow is null && Count(meter, channel => channel.Quantity == Quantity.Volts) == 3, meter =>
        {
            var phase = dice.Pick(["2", "3"]);
            return (new(meter) { Phases = phase }, FindingKind.Phase, "", phase);
        });

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    private int Count(int meter, Func<Channel, bool> counts) =>
        metering.Channels.Count(channel => channel.Meter == meter && counts(channel));

    private WrongRecord[]? Spoil(Dice dice, Func<int, bool> suits, Func<int, (MeterFault, FindingKind, string, string)> spoil)
    {
        var right = Enumerable.Range(0, metering.Meters.Length).Except(Faults.Select(one => one.Meter));
        if (dice.Shuffled(right.Where(suits)) is not [var meter, ..])
        {
            return null;
        }

        var (fault, kind, written, real) = spoil(meter);
        Faults.Add(fault);
        return [new(kind, $"meter.{metering.Meters[meter].Name}", written, real)];
    }
}
