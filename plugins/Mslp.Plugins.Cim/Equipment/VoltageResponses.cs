using Mslp.Plugins.Cim.Rdf;
using Mslp.Plugins.Cim.Topology;

namespace Mslp.Plugins.Cim.Equipment;

/// <summary>How a load's power follows its voltage, and which machines hold theirs.</summary>
internal sealed class VoltageResponses(Reading reading, Supplies supplies)
{
    private const double Unlimited = 1e9;

    // The place among the elements of what holds each busbar's voltage.
    private readonly Dictionary<CimNode, int> holders = [];

    /// <summary>The load with its response. It must be the next element to be added.</summary>
    public LoadElement Apply(CimObject item, CimTerminal end, LoadElement load)
    {
        if (supplies.TargetOf(item) is { } target)
        {
            return Holding(item, end, load, target);
        }

        if (Reading.ControlOf(item) is not null)
        {
            reading.Messages.Warn(item, "its control is not followed: it gives its written power.");
        }

        return item.Link("LoadResponse") is { } response ? load with { Dependence = DependenceOf(response, end, load) } : load;
    }

    private static double RatedVolts(CimTerminal end, LoadElement load) =>
        Reading.KvAt(end) * 1000 / (load.Wiring == LoadWiring.Wye ? Math.Sqrt(3) : end.Node.Level.IsSplit ? Math.Sqrt(3) / 2 : 1);

    private static VoltageDependence? DependenceOf(CimObject response, CimTerminal end, LoadElement load)
    {
        if (response.Flag("exponentModel") == true)
        {
            var exponents = (response.Number("pVoltageExponent") ?? 0, response.Number("qVoltageExponent") ?? 0);
            return exponents == (0, 0) ? null : new(LoadModel.Exponential, RatedVolts(end, load)) { Exponents = exponents };
        }

        // The shares may be fractions or percentages.
        double[] Shares(string power)
        {
            double[] shares =
                [.. ((string[])["Impedance", "Current", "Power"]).Select(kind => response.Number($"{power}Constant{kind}") ?? 0)];
            return shares.Sum() is not 0 and var sum ? [.. shares.Select(share => share / sum)] : [0, 0, 1];
        }

        ImmutableArray<double> zip = [.. Shares("p"), .. Shares("q"), 0];
        return zip is [0, 0, _, 0, 0, ..] ? null : new(LoadModel.Zip, RatedVolts(end, load)) { Zip = zip };
    }

    private LoadElement Holding(CimObject item, CimTerminal end, LoadElement load, (double Kv, CimNode At) target)
    {
        var busbar = supplies.Busbars.RootOf(end.Node);
        if (supplies.Fixed.Contains(busbar)
            || (reading.Settings.State == CimState.Sv && Injections.SolvedPowerOf(reading, item) is not null))
        {
            return load;
        }

        if (!supplies.Busbars.AreJoined(target.At, end.Node) || item.AboveZero("slope") is not null || load.Phases != 3)
        {
            if (Injections.SolvedPowerOf(reading, item) is not { } solved || load.Phases != 3)
            {
                reading.Messages.Refuse(item, "holding a voltage elsewhere, with a slope or on fewer than three phases is not supported.");
                return load;
            }

            reading.Messages.Warn(item, "it holds a voltage elsewhere or with a slope. It is held at the reactive power of the solution.");
            return load with { Kvar = solved.Imaginary * reading.Conventions.Kw };
        }

        var (least, most) = LimitsOf(item, end, load);
        if (holders.TryGetValue(busbar, out var place))
        {
            // Two that hold one voltage could share its reactive power in any way, so the first gives it all.
            var first = (LoadElement)reading.Elements[place];
            var (before, held) = (first.Dependence!.GivenKvar, first.Dependence);
            reading.Elements[place] = first with { Dependence = held with { GivenKvar = (before.Least + least, before.Most + most) } };
            return load with { Kvar = 0 };
        }

        holders[busbar] = reading.Elements.Count;
        return load with
        {
            Kind = LoadKind.Generator,
            Dependence = new(LoadModel.HoldsVoltage, RatedVolts(end, load))
            {
                HeldPerUnit =
                target.Kv / Reading.KvAt(end),
                GivenKvar = (least, most)
            },
        };
    }

    private (double Least, double Most) LimitsOf(CimObject item, CimTerminal end, LoadElement load)
    {
        var unit = reading.Conventions.Kw;
        if (item.Class == "StaticVarCompensator")
        {
            double Kvar(string rating) =>
                Math.Abs(item.Number(rating) ?? 0) is > 0 and var ohms ? 1000 * Math.Pow(Reading.KvAt(end), 2) / ohms : 0;
            return (-Kvar("inductiveRating"), Kvar("capacitiveRating"));
        }

        var curve = (item.Link("InitialReactiveCapabilityCurve") ?? item.Link("ReactiveCapabilityCurve"))?.Children("CurveData", "Curve")
            .Select(
                point => (Kw: point.Needed("xvalue") * unit, Least: point.Needed("y1value") * unit, Most: point.Needed("y2value") * unit))
            .OrderBy(point => point.Kw).ToList();
        if (curve is { Count: > 0 })
        {
            var (below, above) =
                (curve.LastOrDefault(at => at.Kw <= -load.Kw, curve[0]), curve.FirstOrDefault(at => at.Kw >= -load.Kw, curve[^1]));
            var share = above.Kw > below.Kw ? (-load.Kw - below.Kw) / (above.Kw - below.Kw) : 0;
            return (double.Lerp(below.Least, above.Least, share), double.Lerp(below.Most, above.Most, share));
        }

        var limits = (item.Number("minQ") * unit ?? -Unlimited, item.Number("maxQ") * unit ?? Unlimited);
        return limits == (0, 0) ? (-Unlimited, Unlimited) : limits;
    }
}
