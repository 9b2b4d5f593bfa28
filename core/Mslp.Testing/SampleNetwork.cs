using Mslp.Networks;

namespace Mslp.Testing;

/// <summary>The four-wire street that <see cref="Samples"/> are made on.</summary>
internal static class SampleNetwork
{
    public static NetworkDescription Description()
    {
        double[] reactances = [0.78, 0.7, 0.68, 0.7];
        var cable = new CableType("cable", [.. Enumerable.Range(0, 16).Select(at => Math.Abs((at / 4) - (at % 4)))
            .Select(apart => new Complex(apart == 0 ? 0.37 : 0.05, reactances[apart]))]);
        static Connection At(string bus) => new(bus, [1, 2, 3, 4]);
        static LoadElement Load(string name, Connection at, double volts, double kw, double kvar) => new(name, at, kw, kvar)
        {
            Dependence = new(LoadModel.ConstantPower, volts) { MinPerUnit = 0.95, MaxPerUnit = 1.05, LowPerUnit = 0.5 },
        };
        var phaseVolts = 400 / Math.Sqrt(3);
        return new NetworkDescription(
            "sample",
            Hertz: 50,
            [
                new VoltageSource("source", new("head", [1, 2, 3]), Kv: 0.4) { PerUnit = 1.02, PositiveOhms = new(0.005, 0.02) },
                new Line("main", new("head", [1, 2, 3, 0]), At("middle"), cable, LengthMetres: 150),
                new Line("tail", At("middle"), At("end"), cable, LengthMetres: 200),
                new Line("spur", At("middle"), At("side"), cable, LengthMetres: 100),
                Load("shop", At("middle"), phaseVolts, kw: 9, kvar: 2),
                Load("farm", At("end"), phaseVolts, kw: 6, kvar: 1.5),
                Load("house", new("end", [1, 4]), 230, kw: 2, kvar: 0.4),
                Load("solar", new("side", [2, 4]), 230, kw: -2, kvar: 0),
            ]);
    }
}
