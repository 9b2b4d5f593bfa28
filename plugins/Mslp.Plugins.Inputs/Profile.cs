using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using NodaTime;

namespace Mslp.Plugins.Inputs;

internal sealed record ProfileSettings
{
    [Description("The weight of a day in the history over that of the day after it.")]
    [Range(0.5, 1.0)]
    public double Decay { get; init; } = 0.9;

    [Description("The weight of a weekend day in the profile of a weekday, and the other way round.")]
    [Range(0.01, 1.0)]
    public double OtherDays { get; init; } = 0.7;

    [Description("How many causes that move loads together, such as sunshine, are looked for in each hour.")]
    [Range(0, 8)]
    public int SharedCauses { get; init; } = 2;
}

[Plugin("profile", "The same hour of each past day, recent days weighing more, with its spread and what loads share.")]
internal sealed class Profile(ProfileSettings settings) : IInputPreparation
{
    // A step's variance in terms of the history's hours: that of its own hour, of each neighbouring hour, and the squared mean.
    // They add up to more than one hour's variance because appliances also switch within the hour.
    private const double OwnHour = 1.1;
    private const double NextHour = 0.225;
    private const double SquaredMean = 0.25;
    private const double KvarOverHour = 2;

    // No load is taken to be steadier than this share of the median load's variance.
    private const double LeastOfMedian = 0.15;

    // The variance over all hours counts as this many days, which matters when there are few.
    private const double PooledDays = 0.5;

    public Forecast Prepare(Day day)
    {
        var hours = PastHours.ByHourOfDay(day, settings);
        LoadMoments[] allDay = [.. day.Feeder.Loads.Select((_, load) => LoadMoments.Pool(hours.Select(hour => hour.Loads[load])))];
        var demands = new Demand?[NodaConstants.HoursPerDay];
        return new([.. day.Times.Select(time => time.InZone(day.Zone).Hour)
            .Select(hour => demands[hour] ??= DemandAt(day, hours, allDay, hour))]);
    }

    /// <summary>The mean and variances of one load, or null when it has no history.</summary>
    private static LoadMoments? Expect(Load load, LoadMoments own, LoadMoments before, LoadMoments after, LoadMoments allDay)
    {
        if (allDay.Weight == 0)
        {
            return null;
        }

        // With few days an hour's own mean is mostly chance, so its neighbours count too.
        var near = LoadMoments.Pool([own, before.Scaled(0.5 / (1 + own.Days * own.Days)), after.Scaled(0.5 / (1 + own.Days * own.Days))]);
        var mean = near.Weight > 0 ? near : allDay;
        var seen = Math.Max(own.Days - 1, 0);
        double Variance(Func<LoadMoments, double> of) =>
            ((own.Days * ((OwnHour * of(own)) + (NextHour * (of(before) + of(after))))) + (PooledDays * of(allDay)))
            / (seen + PooledDays + (seen > 0 ? 0 : 0.5));

        // A home that exports is not made less certain by the size of its export: the sunshine's variance is in the history.
        var level = load.Kind == LoadKind.Load ? Math.Max(mean.Kw, 0) : mean.Kw;
        return mean with
        {
            KwVariance = Variance(moments => moments.KwVariance) + (SquaredMean * level * level),
            KvarVariance = (KvarOverHour * Variance(moments => moments.KvarVariance)) + (SquaredMean * mean.Kvar * mean.Kvar),
        };
    }

    /// <summary>A load without history is taken to be like the others of its kind, in proportion to its written power.</summary>
    private static Func<Load, LoadPower> LikeTheOthers(Feeder feeder, LoadMoments?[] known)
    {
        var kinds = Enum.GetValues<LoadKind>().Length;
        var (expected, written) = (new double[kinds], new double[kinds]);
        for (var load = 0; load < known.Length; load++)
        {
            expected[(int)feeder.Loads[load].Kind] += known[load]?.Kw ?? 0;
            written[(int)feeder.Loads[load].Kind] += known[load] is null ? 0 : feeder.Loads[load].Kw;
        }

        return load =>
        {
            var scale = written[(int)load.Kind] == 0 ? 1 : expected[(int)load.Kind] / written[(int)load.Kind];
            return new LoadPower(load.Kw * scale, load.Kvar * Math.Abs(scale));
        };
    }

    private Demand DemandAt(Day day, PastHours[] hours, LoadMoments[] allDay, int hour)
    {
        var (own, before, after) = (hours[hour], hours[(hour + hours.Length - 1) % hours.Length], hours[(hour + 1) % hours.Length]);
        LoadMoments?[] expected =
            [.. day.Feeder.Loads.Select((load, index) =>
                Expect(load, own.Loads[index], before.Loads[index], after.Loads[index], allDay[index]))];
        var shared = SharedCauses.Find([(own, OwnHour), (before, NextHour), (after, NextHour)], settings.SharedCauses);
        double[] variances = [.. expected.OfType<LoadMoments>().Select(moments => moments.KwVariance).Order()];
        var least = variances.Length == 0 ? 0 : LeastOfMedian * variances[variances.Length / 2];
        var guess = LikeTheOthers(day.Feeder, expected);
        return new([.. expected.Select(
            (moments, load) => moments is { } known ? Power(known, load) : guess(day.Feeder.Loads[load]))])
        { SharedKw = shared };

        LoadPower Power(LoadMoments known, int load) => new(known.Kw, known.Kvar)
        {
            SpreadKw = Math.Sqrt(
                Math.Max(known.KwVariance - shared.Sum(cause => cause[load] * cause[load]), 0.1 * known.KwVariance) + least),
            SpreadKvar = Math.Sqrt(known.KvarVariance + (0.1 * least)),
        };
    }
}
