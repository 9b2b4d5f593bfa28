using Mslp.Server.Storage;
using static Mslp.Server.Tests.Rig.Village;

namespace Mslp.Server.Tests;

/// <summary>What plugins learn once a week is kept in the store.</summary>
internal sealed class WeekTests
{
    // The first step is on a Monday evening, so this many reach into the Wednesday.
    private const int Steps = 106;

    [Test]
    public async Task Only_rows_before_its_Monday_make_a_week_be_learned_again_and_the_volts_are_the_batch_runs()
    {
        var village = new Village(options => options with { PastDays = 29 });
        using var data = new ScratchFolder();
        ServerSettings Settings(ServerSettings usual) => usual with { Data = data.Root, Horizon = Duration.FromDays(3) };
        var history = village.History.Before(StepAt(Steps - 2));
        await using (var first = await TestServer.Start(Settings))
        {
            await first.Add("f", village.Files(Steps));
            await first.Settled("f", Steps);
            var fits = await first.Metric("mslp_fit_seconds_count");

            await first.Report("f", history.Between(From, StepAt(Steps)), "history");

            Client.AssertSameVoltages(await first.Settled("f", Steps), BatchOf(Steps));
            Assert.That(await first.Metric("mslp_fit_seconds_count"), Is.EqualTo(fits + 2));
            Assert.That(await first.Metric("mslp_weeks_total"), Is.EqualTo(1));
        }

        await using var second = await TestServer.Start(Settings);
        await second.Report("f", village.Readings.At(StepAt(Steps)));
        Client.AssertSameVoltages(await second.Settled("f", Steps + 1), BatchOf(Steps + 1));
        Assert.That(await second.Metric("mslp_weeks_total"), Is.Zero);

        var mended = history.Between(From - Duration.FromDays(9), From - Duration.FromDays(2));
        history = history with { Rows = [.. history.Rows.Except(mended.Rows), .. mended.Raised(0.5).Rows] };
        await second.Report("f", mended.Raised(0.5), "history");
        Client.AssertSameVoltages(await second.Settled("f", Steps + 1), BatchOf(Steps + 1));
        Assert.That(await second.Metric("mslp_weeks_total"), Is.EqualTo(1));

        string BatchOf(int steps) => Batch(new(village.Files(steps)) { ["history.csv"] = history.ToString() });
    }

    [Test]
    public void Plain_data_comes_back_exactly_with_what_it_shares()
    {
        double[] numbers = [.. Enumerable.Range(0, 1200).Select(index => index == 700 ? Math.PI : index / 10.0), double.NaN];
        var value = new Learned(numbers, numbers, [(DayOfWeek.Friday, 0.1f, null), (0, -1, long.MinValue)], [], "søn")
        {
            Table = new TimeTable(From, Step, 600, 2, numbers).Between(StepAt(350), StepAt(352)),
        };
        value.Self = value;

        var read = PlainData.Read<Learned>(PlainData.TryWrite(value)!);

        Assert.That(read.Numbers, Is.EqualTo(numbers).And.SameAs(read.Again));
        Assert.That(read.Items, Is.EqualTo(value.Items));
        Assert.That(read.None == ImmutableArray<int>.Empty && read.Name == "søn" && ReferenceEquals(read.Self, read));
        Assert.That((read.Table!.Start, read.Table.Rows, read.Table[0, 0]), Is.EqualTo((StepAt(350), 2, Math.PI)));
    }

    [Test]
    public void What_would_mean_something_else_in_another_process_is_not_stored()
    {
        Assert.That(PlainData.TryWrite(Tuple.Create<Func<int>>(() => 1)), Is.Null);
        Assert.That(PlainData.TryWrite(Tuple.Create(new Dictionary<(int, int), int>())), Is.Null);
        Assert.That(PlainData.TryWrite(Tuple.Create<nint>(1)), Is.Null);
        Assert.That(PlainData.TryWrite(Tuple.Create<object>("a type that the field does not state")), Is.Null);
        Assert.That(PlainData.TryWrite(Tuple.Create("text")), Is.Not.Null);
    }

    private sealed record Learned(
        double[] Numbers, double[] Again, List<(DayOfWeek, float, long?)> Items, ImmutableArray<int> None, string Name)
    {
        public TimeTable? Table { get; init; }

        public Learned? Self { get; set; }
    }
}
