namespace Mslp.Tables.TimeSeries;

/// <summary>
/// Reads a header such as <c>p1_kw</c>, <c>U L1 [kV]</c> or <c>Export (kWh)</c>. One word that it does not know refuses all.
/// </summary>
internal sealed class MeasureHeader
{
    private MeasureKind? kind;
    private MeasureUnit? unit;
    private string phase = "";
    private string register = "";
    private bool isPower;
    private bool isSpread;

    /// <param name="units">Units that replace the header's own.</param>
    public static WrittenMeasure? Parse(string header, IReadOnlyList<MeasureUnit> units)
    {
        var parser = new MeasureHeader();
        var words = Spelling.Words(header);
        for (var i = 0; i < words.Length; i++)
        {
            if (!parser.Take(words[i], isFirst: i == 0))
            {
                return null;
            }
        }

        return parser.Result(units, header);
    }

    /// <summary>Whether a header that was refused starts with a quantity or holds a unit, so that it may be a slip.</summary>
    public static bool Resembles(string header) =>
        Spelling.Words(header) is [var first, ..] words
        && (KindOf(first.TrimEnd('1', '2', '3')) is not null || words.Any(word => word.Length > 1 && MeasureUnit.Find(word) is not null));

    private static MeasureKind? KindOf(string word) => word switch
    {
        "v" or "u" or "voltage" => MeasureKind.Volts,
        "p" or "active" or "real" => MeasureKind.Kw,
        "q" or "reactive" => MeasureKind.Kvar,
        "i" or "current" => MeasureKind.Amps,
        "pf" or "factor" or "powerfactor" or "cos" or "cosphi" or "cosφ" => MeasureKind.PowerFactor,
        _ => null,
    };

    private bool Take(string word, bool isFirst)
    {
        var stem = word.TrimEnd("0123456789".ToCharArray());
        if (stem != word)
        {
            phase += word[stem.Length..];
            return stem is "" or "l" or "phase" || (!char.IsAsciiDigit(stem[^1]) && Take(stem, isFirst: true));
        }

        // A "v" or an "a" is a unit only where it cannot be the quantity or the phase.
        if (kind is null && (word != "v" || isFirst) && KindOf(word) is { } named)
        {
            kind = named;
        }
        else if (word is "b" or "c" || (word == "a" && phase == "" && kind is not (null or MeasureKind.Amps)))
        {
            phase += (char)(word[0] - 'a' + '1');
        }
        else if (unit is null && MeasureUnit.Find(word) is { } found)
        {
            unit = found;
        }
        else if (word == "a" && phase == "")
        {
            phase = "1";
        }
        else if (isFirst && KindOf(word[..1]) is not null && word[1..] is "a" or "b" or "c" or "ab" or "bc" or "ca")
        {
            (kind, phase) = (KindOf(word[..1]), string.Concat(word[1..].Select(letter => (char)(letter - 'a' + '1'))));
        }
        else
        {
            return TakeQualifier(word);
        }

        return true;
    }

    private bool TakeQualifier(string word)
    {
        switch (word)
        {
            case "import" or "imported" or "imp" or "consumption" when register == "":
                register = WrittenMeasure.Import;
                return true;
            case "export" or "exported" or "exp" or "injection" or "production" or "generation" when register == "":
                register = WrittenMeasure.Export;
                return true;
            case "sd" or "std" or "spread" or "sigma":
                return isSpread = true;
            case "power" or "energy" or "e":
                return isPower = true;
            default:
                return word is "total" or "net" or "phase" or "phi" or "φ" or "n" or "rms" or "avg" or "mean" or "average" or "value";
        }
    }

    private WrittenMeasure? Result(IReadOnlyList<MeasureUnit> units, string header)
    {
        // A bare "a" or "w" is more likely any other column than a measure.
        if ((kind ?? unit?.Kind ?? (isPower || register != "" ? MeasureKind.Kw : null)) is not { } found
            || (unit is not null && unit.Kind != found) || (kind is null && header.Trim().Length == 1))
        {
            return null;
        }

        var given = units.FirstOrDefault(one => one.Kind == found)
            ?? (found == MeasureKind.Kvar ? units.FirstOrDefault(one => one.Kind == MeasureKind.Kw)?.Reactive() : null)
            ?? unit;
        Measure? measure = (found, phase) switch
        {
            (MeasureKind.Kw, "") when isSpread => new(MeasureKind.SpreadKw),
            (MeasureKind.Kvar, "") when isSpread => new(MeasureKind.SpreadKvar),
            _ when isSpread || (register != "" && found is not (MeasureKind.Kw or MeasureKind.Kvar)) => null,
            (_, "") => new(found),
            (_, "1" or "2" or "3") => new(found, phase[0] - '0'),
            (MeasureKind.Volts, "12" or "23" or "31") => new(MeasureKind.LineVolts, phase[0] - '0'),
            (MeasureKind.Volts, "13") => new(MeasureKind.LineVolts, 3),
            _ => null,
        };
        var scale = given?.Scale ?? (found is MeasureKind.Kw or MeasureKind.Kvar ? double.NaN : 1);
        return measure is null
            ? null : new(measure.Value, scale) { IsEnergy = given?.IsEnergy ?? false, Register = register, Unit = given?.Name ?? "" };
    }
}
