using Mslp.Grid.Measuring;
using Mslp.Grid.Solving;
using static Mslp.Grid.Tests.Street;

namespace Mslp.Grid.Tests.Solving;

internal sealed class PreparedNetworkTests
{
    private static readonly Feeder Radial = With(Tie);
    private static readonly MeterModel Meters = new(Radial, new Metering(
        [new Meter("m", A) { Flow = new(ElementKind.Branch, Main, Arrives: true) }],
        [new Channel(0, Quantity.Volts, 1), new Channel(0, Quantity.Kw, 1)]));

    private static readonly PreparedNetwork Network = new(Radial, Meters.WatchedNodes);

    [Test]
    public void Impedances_are_those_of_the_shared_way_to_the_source()
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(Network.TransferOhms(At(B)).Select(ohms => ohms.Real), Is.EqualTo([0.1, 0.3, 0.5, 0.3, 0.5]).Within(1e-12));
        Assert.That(Network.TheveninOhms(At(B)).Real, Is.EqualTo(0.5).Within(1e-12));
        Assert.That(Network.TheveninOhms(At(End)).Real, Is.EqualTo(0.7).Within(1e-12));
        Assert.That(Network.TheveninOhms(new Port(B, C)).Real, Is.EqualTo(0.4).Within(1e-12));
    }

    [Test]
    public void Each_state_of_a_batch_follows_the_quadratic_of_the_voltage_drop([Values(1, 8, 19)] int count)
    {
        double[] kw = [.. Enumerable.Range(0, count).Select(index => index - 5.0)];
        var (batch, volts, amps, channels) = (Network.CreateBatchPowerFlow(), new Complex[count], new Complex[count], new double[2]);

        batch.Solve([.. kw.Select(StateWith)], [], 1e-10);
        batch.Read(Network.ProbeVolts(At(End)), volts);
        batch.Read(Network.ProbeAmps(ToB, 1, 0), amps);
        batch.Measure(count - 1, Meters, channels);

        using var all = Assert.EnterMultipleScope();
        Assert.That(volts.Select(phasor => phasor.Real), Is.EqualTo(kw.Select(VoltsAtB)).Within(1e-6));
        Assert.That(amps.Select(phasor => phasor.Real), Is.EqualTo(kw.Select(one => -1e3 * one / VoltsAtB(one))).Within(1e-6));
        Assert.That(channels[0], Is.EqualTo(230 - (0.3e3 * kw[^1] / VoltsAtB(kw[^1]))).Within(1e-6));
    }

    [Test]
    public void A_state_beyond_the_nose_of_the_curve_gives_NaN_and_spoils_no_other()
    {
        // The most that b can draw is E² / 4R = 26.45 kW.
        var (batch, volts, channels) = (Network.CreateBatchPowerFlow(), new Complex[2], new double[2]);

        batch.Solve([StateWith(30), StateWith(4)], [], 1e-10);
        batch.Read(Network.ProbeVolts(At(B)), volts);
        batch.Measure(0, Meters, channels);

        using var all = Assert.EnterMultipleScope();
        Assert.That(batch.IsSolved(0), Is.False);
        Assert.That(channels.Append(volts[0].Real), Is.All.NaN);
        Assert.That(volts[1].Real, Is.EqualTo(VoltsAtB(4)).Within(1e-6));
    }

    [Test]
    public void Refining_takes_in_a_change_of_the_states()
    {
        var (batch, state, volts) = (Network.CreateBatchPowerFlow(), StateWith(4), new Complex[1]);
        batch.Solve([state], [], 1e-3);

        state[0] = 5;
        batch.Refine(1e-10);
        batch.Read(Network.ProbeVolts(At(B)), volts);

        Assert.That(volts[0].Real, Is.EqualTo(VoltsAtB(5)).Within(1e-6));
    }

    [Test]
    public void Without_load_an_injected_ampere_meets_the_impedance_back_to_the_source()
    {
        var (point, slopes) = (new SolvedState(StateWith(0), Enumerable.Repeat<Complex>(230, 5).ToArray()), new Complex[2]);

        Network.Linearise(Meters, point).PerAmpere(End, slopes);

        using var all = Assert.EnterMultipleScope();
        Assert.That(slopes.Select(slope => slope.Real), Is.EqualTo([0.3, -0.23]).Within(1e-9));
        Assert.That(Meters.PerAmpereInto(1, Main, A, point).Real, Is.EqualTo(-0.23).Within(1e-9));
        Assert.That(Meters.PerAmpereInto(1, ToB, A, point), Is.EqualTo(Complex.Zero));
    }

    [Test]
    public void What_belongs_to_another_network_is_refused()
    {
        var atEnd = new MeterModel(Radial, new Metering([new Meter("m", End)], [new Channel(0, Quantity.Volts, 1)]));
        var other = new PreparedNetwork(With(), Meters.WatchedNodes);

        using var all = Assert.EnterMultipleScope();
        Assert.That(() => Network.CreateSensitivity(atEnd), Throws.ArgumentException.With.Message.Contains("WatchedNodes"));
        Assert.That(() => other.CreateSensitivity(Meters), Throws.ArgumentException);
        Assert.That(() => other.CreateBatchPowerFlow().Read(Network.ProbeVolts(At(B)), []), Throws.ArgumentException);
        Assert.That(() => other.CreateBatchPowerFlow().Solve([[1.0]], [], 1e-6), Throws.InstanceOf<ArgumentException>());
    }

    private static double[] StateWith(double kwAtB) => [kwAtB, 0, 0, 0, 0, 0, 0];

    /// <summary>V² - E V + P R = 0.</summary>
    private static double VoltsAtB(double kw) => 115 + Math.Sqrt((115 * 115) - (1e3 * kw * 0.5));
}
