using Mslp.Networks;
using static Mslp.Scripts.DssText;

namespace Mslp.Scripts;

/// <summary>Writes transformers, reactors and capacitors.</summary>
internal static class BranchCommands
{
    public static IEnumerable<string> Of(NetworkElement element)
    {
        var properties = element switch
        {
            Transformer transformer => Properties(transformer),
            Reactor reactor => $"{Ends(reactor, reactor.Phases)} {Impedance(reactor)}{Unless(0, "normamps", reactor.RatedAmps)}",
            Capacitor bank => $"{Ends(bank, bank.Phases)} {Steps(bank)}{Unless(0, "normamps", bank.RatedAmps)}",
            _ => throw new ArgumentException($"{element.FullName} is not a branch.", nameof(element)),
        };
        yield return $"new {Object(element.Class, element.Name)} {properties}{DssScript.Service(element)}";
    }

    private static string Properties(Transformer transformer)
    {
        var (windings, percents) = (transformer.Windings, transformer.Reactances.Select(reactance => 100 * reactance).ToList());
        var reactances = windings.Length > 3 || percents.Contains(0)
            ? $"xscarray={List(percents)}"
            : string.Join(' ', percents.Zip(["xhl", "xht", "xlt"], (percent, name) => $"{name}={Number(percent)}"));
        return $"phases={transformer.Phases} windings={windings.Length} {string.Join(' ', windings.Select(Properties))} "
            + $"kvas={List(windings.Select(winding => winding.Kva))} {reactances}"
            + Unless(0, "%noloadloss", 100 * transformer.Magnetising.Real) + Unless(0, "%imag", -100 * transformer.Magnetising.Imaginary)
            + Unless(1, "ppm_antifloat", 1e6 * transformer.AntiFloat) + (transformer.Leads ? " leadlag=lead" : "")
            + (transformer.NormalKva is { } kva ? $" normhkva={Number(kva)}" : "");
    }

    private static string Properties(Winding winding, int index) =>
        $"wdg={index + 1} bus={Bus(winding.At)} conn={(winding.IsDelta ? "delta" : "wye")} kv={Number(winding.Kv)} "
        + $"%r={Number(100 * winding.Resistance)}{Unless(1, "tap", winding.Tap)}"
        + Unless(0.9, "mintap", winding.MinTap) + Unless(1.1, "maxtap", winding.MaxTap) + Unless(32, "numtaps", winding.TapSteps)
        + (winding.NeutralOhms is { } ohms ? $" rneut={Number(ohms.Real)} xneut={Number(ohms.Imaginary)}" : "");

    /// <summary>Told that a delta has three phases, as it has anyway, DSS C-API 0.14 earths one of its corners.</summary>
    private static string Ends(NetworkElement element, int phases) => (phases == 3 ? "" : $"phases={phases} ") + (element.Connections switch
    {
        [var from, var to] => $"bus1={Bus(from)} bus2={Bus(to)}",
        var delta => $"bus1={Bus(delta[0])} conn=delta",
    });

    private static string Impedance(Reactor reactor)
    {
        var (z, n) = (reactor.Ohms, reactor.Phases);
        if (z.Index().All(entry => entry.Item == (entry.Index % (n + 1) == 0 ? z[0] : 0)))
        {
            var ohms = z[0].Magnitude < Line.LeastOhms ? z[0] + Line.LeastOhms : z[0];
            return $"r={Number(ohms.Real)} x={Number(ohms.Imaginary)}";
        }

        // Where one sequence's impedance is much the smaller, it lies in the last digits. OpenDSS would round it out of z0 and z1.
        if (n == 3 && z.Index().All(entry => entry.Item == z[entry.Index % 4 == 0 ? 0 : 1]))
        {
            static string Even(double self, double mutual) =>
                FormattableString.Invariant($"[{self:R} | {mutual:R} {self:R} | {mutual:R} {mutual:R} {self:R}]");
            return $"rmatrix={Even(z[0].Real, z[1].Real)} xmatrix={Even(z[0].Imaginary, z[1].Imaginary)}";
        }

        if (n != 3 || (z[1] - z[3]).Magnitude <= 1e-12 * z[0].Magnitude)
        {
            return $"rmatrix={Triangle(z, ohms => ohms.Real)} xmatrix={Triangle(z, ohms => ohms.Imaginary)}";
        }

        var a = Complex.FromPolarCoordinates(1, 2 * Math.PI / 3);
        return $"z1={Pair(z[0] + (a * a * z[1]) + (a * z[2]))} z2={Pair(z[0] + (a * z[1]) + (a * a * z[2]))} z0={Pair(z[0] + z[1] + z[2])}";
    }

    private static string Steps(Capacitor bank)
    {
        string Each(Func<CapacitorStep, double> value) => List(bank.Steps.Select(value));
        var values = !bank.CoupledFarads.IsEmpty ? $"cmatrix={Triangle(bank.CoupledFarads, farads => 1e6 * farads)}"
            : bank.Steps.All(step => step.SeriesOhms == 0) ? $"cuf={Each(step => 1e6 * step.Farads)}"
            : $"cuf={Each(step => 1e6 * step.Farads)} xl={Each(step => step.SeriesOhms.Imaginary)} r={Each(step => step.SeriesOhms.Real)}";
        return $"numsteps={bank.Steps.Length} {values} states={Each(step => step.IsOn ? 1 : 0)}";
    }
}
