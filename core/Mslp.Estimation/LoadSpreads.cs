using NodaTime;

namespace Mslp.Estimation;

/// <summary>How far each load may be from its forecast: as the forecast says, else from the history, else as a share of the load.</summary>
internal sealed class LoadSpreads(Day day)
{
    private const int FewestHours = 3;

    // Steps shorter than the history's hours vary more than the hours do.
    private const double StepOverHour = 1.2;

    // Without history a load is known to within its own size, and all such loads may be wrong together.
    private const double UnknownShare = 1;
    private const double UnknownTogether = 0.5;
    private const double KnownTogether = 0.15;
    private const double UnknownFloorKw = 0.5;
    private const double FloorKw = 0.01;
    private const double KvarPerKw = 0.3;

    private readonly bool[] hasHistory = [.. day.Feeder.Loads.Select((_, load) => day.History.Of(load).Any())];
    private readonly Lazy<ILookup<int, int>> rowsByHour =
        new(() => Enumerable.Range(0, day.History.Kw.Rows).ToLookup(row => day.History.Kw.TimeOf(row).InZone(day.Zone).Hour));

    private readonly (double Kw, double Kvar)[]?[] pastByHour = new (double, double)[NodaConstants.HoursPerDay][];

    public (double Kw, double Kvar) Of(int load, int hour, LoadPower power)
    {
        var (pastKw, pastKvar) = power is { SpreadKw: not null, SpreadKvar: not null } ? default : (pastByHour[hour] ??= Past(hour))[load];
        var kw = power.SpreadKw
            ?? (double.IsNaN(pastKw) ? (UnknownShare * Math.Abs(power.Kw)) + UnknownFloorKw : pastKw + (0.05 * Math.Abs(power.Kw)));
        var kvar = power.SpreadKvar ?? (double.IsNaN(pastKvar) ? KvarPerKw * kw : Math.Max(pastKvar, 0.1 * kw));
        return (Math.Max(kw, FloorKw), Math.Max(kvar, FloorKw));
    }

    /// <summary>The forecast's shared causes, and one that scales all consumers as far as those do not cover them.</summary>
    public IEnumerable<ImmutableArray<double>> SharedKw(Demand demand)
    {
        var known = demand.SharedKw.IsDefaultOrEmpty ? KnownTogether : KnownTogether / 2;
        ImmutableArray<double> together =
            [.. demand.Loads.Select((power, load) =>
                power.Kw * (hasHistory[load] || power.SpreadKw is not null ? known : UnknownTogether))];
        return demand.SharedKw.IsDefault ? [together] : demand.SharedKw.Append(together);
    }

    private static double Spread(TimeTable table, int[] rows, int load)
    {
        double count = 0, sum = 0, squares = 0;
        foreach (var row in rows)
        {
            if (table[row, load] is var value && !double.IsNaN(value))
            {
                (count, sum, squares) = (count + 1, sum + value, squares + (value * value));
            }
        }

        return count < FewestHours ? double.NaN : StepOverHour * Math.Sqrt(Math.Max(squares - (sum * sum / count), 0) / (count - 1));
    }

    /// <summary>The spread of that hour and its two neighbours on past days; NaN with too few of them.</summary>
    private (double, double)[] Past(int hour)
    {
        int[] rows = [.. Enumerable.Range(23, 3).SelectMany(shift => rowsByHour.Value[(hour + shift) % NodaConstants.HoursPerDay])];
        return [.. day.Feeder.Loads.Select((_, load) => (Spread(day.History.Kw, rows, load), Spread(day.History.Kvar, rows, load)))];
    }
}
