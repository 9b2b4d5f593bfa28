using System.Globalization;

namespace Mslp.Cli.Tests.Support;

/// <summary>Three buses in a row, metered at the first two, so that the last depends on the prior.</summary>
internal static class TinyCase
{
    public static string Write(ScratchFolder scratch, int steps = 4)
    {
        var from = new DateTime(2025, 3, 10, 0, 0, 0, DateTimeKind.Utc);
        scratch.Write("case/network.dss", """
            set defaultbasefrequency=50
            new circuit.tiny basekv=0.4 pu=1 bus1=a r1=0.001 x1=0.001 r0=0.001 x0=0.001
            new line.ab bus1=a bus2=b r1=0.1 x1=0.03 r0=0.1 x0=0.03 c1=0 c0=0 length=1
            new line.bc bus1=b bus2=c r1=0.1 x1=0.03 r0=0.1 x0=0.03 c1=0 c0=0 length=1
            new load.near bus1=b kv=0.4 kw=3 kvar=0
            new load.far bus1=c kv=0.4 kw=3 kvar=0
            set voltagebases=[0.4]
            calcvoltagebases
            """);
        scratch.Write("case/meters.csv", "meter,bus,role,fed_by,feeds\nma,a,estimation,,\nmb,b,estimation,,\nmc,c,evaluation,,\n");
        scratch.Write("case/history.csv", "time,load,p_kw,q_kvar\n" + string.Concat(
            Enumerable.Range(1, 48).Select(hour => Stamp(from.AddHours(-hour))).Select(time => $"{time},near,3,0\n{time},far,3,0\n")));
        scratch.Write("case/readings.csv", "time,meter,v1,v2,v3\n" + string.Concat(
            Enumerable.Range(0, steps).Select(step => Stamp(from.AddMinutes(15 * step))).Select(time =>
                $"{time},ma,230.93,230.93,230.93\n{time},mb,229.9,230,230.1\n{time},mc,229.4,229.5,229.6\n")));
        scratch.Write("case/case.yaml", $"""
            network: network.dss
            meters: meters.csv
            history: history.csv
            readings: readings.csv
            time-zone: UTC
            from: {Stamp(from)}
            to: {Stamp(from.AddMinutes(15 * steps))}
            step: 15min
            """);
        return scratch.PathOf("case");
    }

    private static string Stamp(DateTime time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);
}
