using System.Text.RegularExpressions;
using static System.FormattableString;
using static Mslp.Plugins.JsonNetworks.Modelling.WindingKind;

namespace Mslp.Plugins.JsonNetworks.Pandapower;

/// <summary>How a transformer's windings are connected, and the zero-sequence circuit that follows from that.</summary>
internal sealed partial class VectorGroups(Net net)
{
    // Against a Dyn's: a zigzag cancels the zero-sequence flux on each limb, and a Yyn's must close through oil and tank.
    private const double ZigzagShare = 0.1;
    private const double OpenCoreFactor = 10;

    private readonly Row standardTypes = net.Tables.Object("std_types");

    /// <summary>The row's own group, or else its standard type's, or else the assumed one.</summary>
    public WindingKind[] Of(Row row, int windings)
    {
        var type = Row.OfObject(row.Title, row.Line, Row.Member(standardTypes.Cell(row.Table), row.Text("std_type") ?? ""));
        var written = row.Text("vector_group") is { } own and not ("nan" or "None") ? own : type.Text("vector_group");
        if (written is null)
        {
            written = net.Settings.VectorGroup.ToString().ToLowerInvariant();
            net.Log.Warn(row, $"no vector group is given, so {written} is assumed. The reader's setting vector-group changes that.");
            written += windings == 3 ? written[^2..] : "";
        }

        var letters = Winding().Matches(written.ToLowerInvariant());
        return letters.Count != windings || letters.Sum(match => match.Length) != written.Length
            ? throw row.Fault($"the vector group {Quoted.Text(written)} is not one of {windings} windings, such as Dyn5 or YNynd.")
            : [.. letters.Select(match => match.Groups[1].Value switch
            {
                "yn" => EarthedWye,
                "y" => Wye,
                "zn" => EarthedZigzag,
                "z" => Zigzag,
                _ => Delta,
            })];
    }

    public TwoPort Zero(Row row, WindingKind[] wirings, Complex positive)
    {
        var (high, low) = (wirings[0], wirings[1]);
        if (row.Optional("vk0_percent") is not { } percent)
        {
            WarnOfRatio(row);
            var assumed = positive * net.Settings.TransformerZeroRatio;
            Complex Shunt(WindingKind own, WindingKind other) => own == EarthedZigzag ? 1 / (assumed * ZigzagShare)
                : own != EarthedWye ? 0
                : other == Delta ? 1 / assumed : 1 / (assumed * OpenCoreFactor);
            return (high, low) == (EarthedWye, EarthedWye) ? TwoPort.Pi(assumed, 0) : new(null, Shunt(high, low), Shunt(low, high));
        }

        // pandapower takes a 0 for the positive sequence's value, and mag0_percent as a plain ratio.
        var series = TwoPort.Impedance(
            Math.Abs(percent) > 1e-8 ? percent / 100 : positive.Magnitude,
            row.Optional("vkr0_percent") is > 1e-8 and var real ? real / 100 : positive.Real);
        var (share, ratio) = (row.Optional("si0_hv_partial") ?? 0.9, row.Optional("mag0_rx") ?? 0);
        var core = new Complex(ratio, 1) / double.Hypot(ratio, 1) * series.Magnitude
            * (row.Optional("mag0_percent") is null ? 100 : row.Positive("mag0_percent"));
        var tee = TwoPort.Tee(share * series, (1 - share) * series, 1 / core);
        if ((high, low) != (EarthedWye, EarthedWye))
        {
            return new(null, Shunt(row, high, low, tee.Reversed()), Shunt(row, low, high, tee));
        }

        if (net.IsUnbalanced && Math.Abs(Math.IEEERemainder(row.Number("shift_degree", 0), 180)) > 1e-9)
        {
            net.Log.Warn(row, "shift_degree does not turn the zero sequence, while runpp_3ph turns it too.");
        }

        return tee;
    }

    /// <summary>pandapower has no unbalanced power flow for three windings, so the legs are those of the positive sequence.</summary>
    public StarCircuit Zero(Row row, WindingKind[] wirings, Complex[] positive)
    {
        WarnOfRatio(row);
        var ratio = net.Settings.TransformerZeroRatio;
        var between = (positive[0] + positive[1]) * ratio;
        var star = TwoPort.Star([.. wirings.Select((wiring, own) => wiring switch
        {
            EarthedWye => TwoPort.Pi(positive[own] * ratio, 0),
            EarthedZigzag => new TwoPort(null, 1 / (between * ZigzagShare), 0),
            Delta => new TwoPort(null, 0, 1 / (positive[own] == 0 ? 1e-9 : positive[own] * ratio)),
            _ => default,
        })]);
        return star with { Core = star.Core + (1 / (between * OpenCoreFactor)) };
    }

    [GeneratedRegex(@"(yn|zn|y|z|d)\d{0,2}")]
    private static partial Regex Winding();

    /// <summary>The admittance at the far end of a section, whose near end a delta shorts and any other winding leaves open.</summary>
    private Complex Shunt(Row row, WindingKind own, WindingKind other, TwoPort tee)
    {
        var open = tee.Far + (tee.Near / (1 + (tee.Near * tee.Series!.Value)));
        return own switch
        {
            EarthedWye => other == Delta ? tee.Far + (1 / tee.Series.Value) : open,
            EarthedZigzag => net.IsUnbalanced ? open * ZigzagFactor(row) : 1 / tee.Series.Value,
            _ => 0,
        };
    }

    /// <summary>runpp_3ph multiplies a Yzn's admittance by 2 / √3, and by the net's base power too.</summary>
    private double ZigzagFactor(Row row)
    {
        net.Log.Warn(row, "as in runpp_3ph, a zigzag's zero-sequence impedance follows from mag0_percent and from the net's sn_mva.");
        return 1.1547 * (net.Tables.Values.HasColumn("sn_mva") ? net.Tables.Values.Positive("sn_mva") : 1);
    }

    private void WarnOfRatio(Row row) => net.Log.Warn(row, Invariant(
        $"no zero-sequence impedance is read, so Z0 = {net.Settings.TransformerZeroRatio} Z1 is assumed for a Dyn, a tenth of that ")
        + "for a zigzag and ten times it for a Yyn. The reader's setting transformer-zero-ratio changes that.");
}
