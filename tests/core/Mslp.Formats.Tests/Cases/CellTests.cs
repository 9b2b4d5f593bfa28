using System.Globalization;
using CsCheck;
using Mslp.Tables;
using Mslp.Tables.Cells;
using Mslp.Tables.TimeSeries;

namespace Mslp.Formats.Tests.Cases;

internal sealed class CellTests
{
    [TestCase("1,234,567.5", '.', 1234567.5)]
    [TestCase("1.234,5", ',', 1234.5)]
    [TestCase("1\u00A0234,5", ',', 1234.5)]
    [TestCase("1'234.5", '.', 1234.5)]
    [TestCase("−2,5E-3", ',', -0.0025)]
    [TestCase("(1.5)", '.', -1.5)]
    [TestCase("+.5", '.', 0.5)]
    [TestCase("0,412", '.', null)]
    [TestCase("12,34", '.', null)]
    [TestCase("1.5", ',', null)]
    [TestCase("1 2", '.', null)]
    [TestCase("--1", '.', null)]
    [TestCase("1e999", '.', null)]
    public void A_thousands_mark_stands_only_between_groups_of_three(string text, char mark, double? expected) =>
        Assert.That(NumberText.TryParse(text, mark, out var value) ? value : (double?)null, Is.EqualTo(expected));

    [Test]
    public void Numbers_are_read_to_the_last_bit()
    {
        var (dice, texts) = (new PCG(1, 7), Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[0, 17],
            (value, digits) => value.ToString($"F{digits}", CultureInfo.InvariantCulture)));
        var misread = Enumerable.Range(0, 5000).Select(_ => texts.Generate(dice, null, out var _))
            .Where(text => !NumberText.TryParse(text, '.', out var value) || value != double.Parse(text, CultureInfo.InvariantCulture));

        Assert.That(misread, Is.Empty);
    }

    [TestCase("2025-10-27T01:15:00+01:00", true)]
    [TestCase("2025-10-26 20:45:00.000-0330", true)]
    [TestCase("2025-10-27T01:15+01:00[Europe/Paris]", true)]
    [TestCase("2025-10-27 00:14:59.9996 UTC", true)]
    [TestCase("20251027T001500Z", true)]
    [TestCase("1761524100", true)]
    [TestCase("1761524100000", true)]
    [TestCase("202510270015", false)]
    [TestCase("2025/10/27 12:15 AM", false)]
    [TestCase("27-Oct-25 00:15", false)]
    [TestCase("Monday, October 27, 2025 0:15", false)]
    [TestCase("45957,0104166667", false)]
    public void A_time_has_many_spellings(string text, bool isUtc)
    {
        Assert.That(TimeText.TryParse(text, DateOrder.Auto, out var time), Is.True);
        Assert.That(time, Is.EqualTo(new WrittenTime(1_761_524_100, isUtc)));
    }

    [Test]
    public void What_is_no_time_is_refused(
        [Values("2025-10-27 25:00", "2025-10-27 13:00 PM", "2025-10-27 00:15 BST", "12:00", "17", "2025-10-27 00:15+1:5")] string text) =>
        Assert.That(TimeText.TryParse(text, DateOrder.DayFirst, out _), Is.False);

    [TestCase("Voltage L2-N [V]", "v2")]
    [TestCase("U_L3_L1 (kV)", "v31 from kV")]
    [TestCase("Vb", "v2")]
    [TestCase("voltage_a", "v1")]
    [TestCase("i3_a", "i3_a")]
    [TestCase("current_b", "i2_a")]
    [TestCase("Active power total (MW)", "p_kw from MW")]
    [TestCase("reactive energy kVArh", "q_kvar from kvarh")]
    [TestCase("export_kwh", "p_kw (export) from kWh")]
    [TestCase("Power factor", "pf")]
    [TestCase("p_sd_kw", "sd_kw")]
    [TestCase("v1_max", null)]
    [TestCase("p_kvar", null)]
    [TestCase("s_kva", null)]
    [TestCase("v4", null)]
    public void A_header_gives_its_measure_or_nothing(string header, string? measure) =>
        Assert.That(MeasureHeader.Parse(header, [])?.ToString(), Is.EqualTo(measure));
}
