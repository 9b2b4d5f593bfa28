namespace Mslp.Plugins.JsonNetworks.Pgm;

/// <summary>A tap changer. Its voltage rises from <c>tap_min</c> to <c>tap_max</c>, whichever is the larger number.</summary>
internal sealed class PgmTap
{
    private readonly Row row;
    private readonly long side;
    private readonly double min;
    private readonly double max;
    private readonly double nominal;
    private readonly double position;

    public PgmTap(Row row, int sides)
    {
        (this.row, min, max, nominal) = (row, row.Whole("tap_min"), row.Whole("tap_max"), row.Optional("tap_nom") ?? 0);
        side = row.Whole("tap_side") is >= 0 and var given && given < sides
            ? given
            : throw row.Wrong("tap_side", $"must be from 0 to {sides - 1}");
        position = Math.Clamp(row.Optional("tap_pos") ?? nominal, Math.Min(min, max), Math.Max(min, max));
    }

    public Winding On(int index, Winding winding)
    {
        double Ratio(double at) => 1 + ((max > min ? 1 : -1) * (at - nominal) * row.Number("tap_size") / (winding.Kv * 1000));
        return index != side ? winding
            : Ratio(position) > 0 ? winding.WithTaps(Ratio(min), Ratio(max), max - min) with { Tap = Ratio(position) }
            : throw row.Fault("its tap leaves the winding no turns.");
    }

    /// <summary>A short-circuit value at the tap's position, between its nominal value and that at the end of the range.</summary>
    public double Adjusted(string column)
    {
        var (end, suffix) = position >= Math.Min(nominal, max) && position <= Math.Max(nominal, max) ? (max, "max") : (min, "min");
        var value = row.Number(column);
        return end == nominal
            ? value
            : double.Lerp(value, row.Optional($"{column}_{suffix}") ?? value, (position - nominal) / (end - nominal));
    }
}
