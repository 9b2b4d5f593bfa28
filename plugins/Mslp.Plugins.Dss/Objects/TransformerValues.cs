using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss.Objects;

/// <summary>The values that a transformer and a transformer code share.</summary>
internal sealed class TransformerValues
{
    private static readonly ImmutableArray<double> DefaultReactances = [0.07, 0.35, 0.30];

    // A negative resistance to earth means that there is no such path.
    private static readonly Winding Usual = new(new Connection("", []), Kv: 12.47, Kva: 1000) { Resistance = 0.002, NeutralOhms = -1 };

    private double[] reactances = [DefaultReactances[0]];

    // xhl, xht and xlt. All three replace the array at the end of a line that gives any of them.
    private double[] named = [.. DefaultReactances];
    private bool hasNewNamed;
    private int phasesAtWindings = 3;
    private Complex magnetising;
    private double antiFloat = 1e-6;

    public int Phases { get; set; } = 3;

    public Winding[] Windings { get; private set; } = [Usual, Usual];

    /// <summary>The winding that <c>kv</c>, <c>tap</c> and their kin apply to, from 0. A list leaves it on the last one.</summary>
    public int Active { get; private set; }

    /// <summary>Whether it has more phases than when its windings were made, which overruns the memory of DSS C-API 0.14.</summary>
    public bool HasLatePhases => Phases > phasesAtWindings;

    /// <param name="value">The property to set.</param>
    /// <param name="warn">Told when a reactance of 0 is replaced; null for a transformer code, where it stands.</param>
    public void Set(DssValue value, Action<string>? warn)
    {
        switch (value.Property)
        {
            case "phases": Phases = value.Integer(1, DssLimits.Conductors); break;
            case "windings":
                Windings = [.. Enumerable.Repeat(Usual, value.Integer(2, DssLimits.Windings))];
                reactances = [.. Enumerable.Range(0, Windings.Length * (Windings.Length - 1) / 2)
                    .Select(i => i < reactances.Length ? reactances[i] : 0.3)];
                (Active, phasesAtWindings) = (Math.Min(Active, Windings.Length - 1), Phases);
                break;
            case "wdg": Active = value.Integer(1, Windings.Length) - 1; break;
            case "conns" or "kvs" or "kvas" or "taps" or "%rs":
                ForEachWinding(value, (winding, item) => SetWinding(winding, value.Property[..^1], item));
                break;
            case "kva" when Active == 0 || Windings.Length == 2:
                Windings = [.. Windings.Select(winding => winding with { Kva = value.Positive() })];
                break;
            case "xhl" or "x12": SetReactance(0, value, warn); break;
            case "xht" or "x13": SetReactance(1, value, warn); break;
            case "xlt" or "x23": SetReactance(2, value, warn); break;
            case "xscarray":
                reactances = value.Numbers() is var percents && percents.Count == reactances.Length
                    ? [.. percents.Select(percent => percent / 100)]
                    : throw value.Expected($"{reactances.Length} number(s), one for each pair of windings");
                break;
            case "%loadloss":
                (Windings[0], Windings[1]) =
                    (Windings[0] with { Resistance = value.Number() / 200 }, Windings[1] with { Resistance = value.Number() / 200 });
                break;
            case "%noloadloss": magnetising = new(value.Number() / 100, magnetising.Imaginary); break;
            case "%imag": magnetising = new(magnetising.Real, -value.Number() / 100); break;
            case "ppm_antifloat": antiFloat = value.Number() * 1e-6; break;
            default: SetWinding(Active, value.Property, value); break;
        }
    }

    public void ForEachWinding(DssValue list, Action<int, DssValue> set)
    {
        var count = 0;
        list.List(item =>
        {
            set(count < Windings.Length ? count : throw list.Expected($"a list for {Windings.Length} windings; give windings first"), item);
            return count++;
        });
        Active = Windings.Length - 1;
    }

    public void EndEdit()
    {
        reactances = hasNewNamed && Windings.Length <= 3 ? named[..reactances.Length] : reactances;
        hasNewNamed = false;
    }

    /// <param name="other">The values to take.</param>
    /// <param name="isWhole">False for <c>like</c> between transformers, which leaves out %imag and the anti-float.</param>
    public void CopyFrom(TransformerValues other, bool isWhole)
    {
        (Phases, Windings, reactances, named) = (other.Phases, [.. other.Windings], [.. other.reactances], [.. other.named]);
        (Active, phasesAtWindings) = (Math.Min(Active, Windings.Length - 1), Phases);
        (magnetising, antiFloat) = isWhole
            ? (other.magnetising, other.antiFloat)
            : (new(other.magnetising.Real, magnetising.Imaginary), antiFloat);
    }

    public Transformer ToTransformer(string name, Func<int, Connection> connect, double frequencyRatio, bool holdsXOverR) => new(
        name,
        [
            .. Windings.Select((winding, index) => winding with
            {
                At = connect(index),
                Resistance = winding.Resistance * (holdsXOverR ? frequencyRatio : 1),
                NeutralOhms = winding.NeutralOhms is { Real: >= 0 } ohms ? new Complex(ohms.Real, ohms.Imaginary * frequencyRatio) : null,
            }),
        ],
        [.. reactances.Select(reactance => reactance * frequencyRatio)])
    {
        Magnetising = new(magnetising.Real, magnetising.Imaginary / frequencyRatio),
        AntiFloat = antiFloat,
    };

    private void SetReactance(int pair, DssValue value, Action<string>? warn)
    {
        (named[pair], hasNewNamed) = (value.Number() / 100, true);
        if (named[pair] == 0 && warn is not null)
        {
            // DSS C-API 0.14 puts in the default, but takes its per cent for per unit.
            named[pair] = DefaultReactances[pair] * 100;
            warn("has a reactance of 0, which as in DSS C-API 0.14 is read as 700% or more. Write a small one, such as 0.001.");
        }
    }

    private void SetWinding(int index, string property, DssValue value)
    {
        var winding = Windings[index];
        Windings[index] = property switch
        {
            "conn" => winding with { IsDelta = value.IsDelta() },
            "kv" => winding with { Kv = value.Positive() },
            "kva" => winding with { Kva = value.Positive() },
            "tap" => winding with { Tap = value.Positive() },
            "%r" => winding with { Resistance = value.Number() / 100 },
            "rneut" => winding with { NeutralOhms = new(value.Number(), winding.NeutralOhms!.Value.Imaginary) },
            "xneut" => winding with { NeutralOhms = new(winding.NeutralOhms!.Value.Real, value.Number()) },
            "mintap" => winding with { MinTap = value.Number() },
            "maxtap" => winding with { MaxTap = value.Number() },
            "numtaps" => winding with { TapSteps = value.Integer(0, int.MaxValue) },
            _ => winding,
        };
    }
}
