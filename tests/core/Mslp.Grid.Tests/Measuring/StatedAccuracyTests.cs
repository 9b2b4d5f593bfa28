using Mslp.Grid.Measuring;

namespace Mslp.Grid.Tests.Measuring;

internal sealed class StatedAccuracyTests
{
    [TestCase(Quantity.Kvar, 2.0, 0.02)]
    [TestCase(Quantity.Kvar, null, 0.005)]
    [TestCase(Quantity.Kw, 2.0, 0.005)]
    [TestCase(Quantity.Amps, 2.0, 0.005)]
    [TestCase(Quantity.Volts, 2.0, 0.0)]
    public void A_reactive_accuracy_holds_for_reactive_power_alone(Quantity quantity, double? reactivePercent, double share)
    {
        var meter = new Meter("m", 0) { FlowErrorPercent = 0.5, ReactiveErrorPercent = reactivePercent };
        var channel = new Channel(0, quantity, 1);

        Assert.That(StatedAccuracy.Share(new Metering([meter], [channel]), channel), Is.EqualTo(share).Within(1e-15));
    }
}
