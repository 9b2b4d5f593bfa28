using System.Globalization;
using Mslp.Cases;
using Mslp.Estimation;
using NodaTime;
using NodaTime.Text;

namespace Mslp.Formats.Tests.Cases;

/// <summary>A case on a street of three buses, a single-phase spur and a dead end, whose files a test replaces one by one.</summary>
internal sealed class SmallCase : IDisposable
{
    public const string Network = """
        new circuit.street basekv=0.4 bus1=a
        new line.l1 bus1=a bus2=b length=0.1 units=km
        new line.l2 bus1=b bus2=c length=0.1 units=km
        new line.spur phases=1 bus1=c.2 bus2=d.2 length=0.02 units=km
        new load.irma bus1=b kv=0.4 kw=5
        new load.søren bus1=c kv=0.4 kw=5

        """;

    private readonly Dictionary<string, string> keys = new()
    {
        ["network"] = "network.dss",
        ["meters"] = "meters.csv",
        ["history"] = "history.csv",
        ["readings"] = "readings.csv",
        ["time-zone"] = "UTC",
        ["from"] = "2025-10-27 12:00",
        ["to"] = "2025-10-27 13:00",
        ["step"] = "15min",
    };

    public SmallCase()
    {
        File("network.dss", Network);
        File("meters.csv", "meter,bus,role,fed_by,feeds\nmain,a,estimation,,line.l1\nfar,c,estimation,,\nmid,b,evaluation,,\n");
        File("history.csv", "time,load,p_kw,q_kvar\n2025-10-26 12:00,irma,1.5,0.5\n2025-10-26 12:00,søren,2.5,0.5\n");
        File("readings.csv", "time,meter,v1\n2025-10-27 12:00,main,231.5\n2025-10-27 12:00,far,229.5\n2025-10-27 12:00,mid,230.5\n");
    }

    public ScratchFolder Folder { get; } = new();

    public static Instant At(string utc) =>
        LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd HH:mm").Parse(utc).Value.InUtc().ToInstant();

    public static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    public SmallCase File(string name, string text)
    {
        Folder.Write(name, text);
        return this;
    }

    public SmallCase File(string name, byte[] bytes)
    {
        System.IO.File.WriteAllBytes(Folder.PathOf(name), bytes);
        return this;
    }

    public SmallCase Key(string key, string value)
    {
        keys[key] = value;
        return this;
    }

    /// <summary>Writes <c>case.yaml</c> and returns the folder.</summary>
    public string Save()
    {
        Folder.Write("case.yaml", string.Concat(keys.Select(key => $"{key.Key}: {key.Value}\n")));
        return Folder.Root;
    }

    public Case Read() => CaseReader.Read(Save());

    public string[] Faults() => [.. Assert.Throws<BadInputException>(() => Read())!.Faults.Select(fault => fault.ToString())];

    public string[] Warnings() => [.. Read().Warnings.Select(warning => warning.ToString())];

    public void Dispose() => Folder.Dispose();
}

/// <summary>Looks values up in a case by their names.</summary>
internal static class CaseValues
{
    public static double Kw(this Case read, string load, string utc) =>
        read.History.Kw[read.History.Kw.RowOf(SmallCase.At(utc)), read.Load(load)];

    public static double Kvar(this Case read, string load, string utc) =>
        read.History.Kvar[read.History.Kw.RowOf(SmallCase.At(utc)), read.Load(load)];

    public static string[] Channels(this Case read) =>
        [.. read.Estimation.Metering.Channels.Select(channel => $"{read.Estimation.Metering.Meters[channel.Meter].Name}.{channel.Column}")];

    /// <summary>One channel, such as <c>far.v1</c>, at each of the case's steps.</summary>
    public static double[] Steps(this Case read, string channel)
    {
        var steps = read.Estimation.Readings.Between(read.From, read.To);
        return [.. Enumerable.Range(0, steps.Rows).Select(row => steps[row, Array.IndexOf(read.Channels(), channel)])];
    }

    /// <summary>Every number of the history and the readings.</summary>
    public static double[] Numbers(this Case read) =>
    [
        .. new[] { read.History.Kw, read.History.Kvar, read.Estimation.Readings, read.Evaluation.Readings }
            .SelectMany(table => Enumerable.Range(0, table.Rows).SelectMany(row => table.Row(row).ToArray())),
    ];

    /// <summary>The places where two lists of numbers differ, gaps included.</summary>
    public static int[] Differences(double[] a, double[] b) =>
        a.Length != b.Length
            ? [-1] : [.. Enumerable.Range(0, a.Length).Where(i => !(a[i].Equals(b[i]) || Math.Abs(a[i] - b[i]) < 1e-9)).Take(5)];

    private static int Load(this Case read, string name) => read.Feeder.Loads.Index().First(load => load.Item.Name == name).Index;
}
