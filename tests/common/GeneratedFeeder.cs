using System.Text;

namespace Mslp.Tests;

/// <summary>Writes seeded low-voltage feeders of any size in the OpenDSS language.</summary>
internal sealed record GeneratedFeeder(int Seed, int Buses, int Loads)
{
    /// <summary>Cables that close a loop.</summary>
    public int Loops { get; init; }

    public bool HasNeutral { get; init; }

    /// <summary>Whether every load has a single phase; otherwise single-phase, wye and delta loads take turns.</summary>
    public bool IsSinglePhase { get; init; }

    /// <summary>The head is the bus <c>b0</c>, fed by <c>transformer.t</c>; <c>line.lN</c> feeds the bus <c>bN</c>.</summary>
    public string Text()
    {
        var random = new Random(Seed);
        var (wires, neutral) = HasNeutral ? (".1.2.3.4", ".4") : (".1.2.3", "");
        var text = new StringBuilder();
        void Add(FormattableString line) => text.AppendLine(FormattableString.Invariant(line));
        void AddLine(string name, int from, int to) =>
            Add($"new line.{name} bus1=b{from}{wires} bus2=b{to}{wires} linecode=cable units=m length={(0.5 + random.NextDouble()) * 1500 / Math.Max(Buses, 40):0.0000}");

        Add($"set defaultbasefrequency=50\nnew circuit.generated basekv=11 pu=1.02 bus1=mv mvasc3=80 mvasc1=60");
        Add($"new transformer.t buses=[mv b0{wires}] conns=[delta wye] kvs=[11 0.4] kvas=[630 630] xhl=4 %loadloss=1");
        if (HasNeutral)
        {
            Add($"new reactor.rod phases=1 bus1=b0.4 bus2=b0.0 r=2 x=0.01");
            Add($"new linecode.cable nphases=4 units=km rmatrix=[0.26|0.05 0.26|0.05 0.05 0.26|0.05 0.05 0.05 0.26]");
            Add($"~ xmatrix=[0.75|0.68 0.75|0.66 0.68 0.75|0.68 0.66 0.68 0.75] cmatrix=[300|-40 300|-20 -40 300|-40 -20 -40 300]");
        }
        else
        {
            Add($"new linecode.cable nphases=3 units=km r1=0.21 x1=0.08 r0=0.84 x0=0.32 c1=0 c0=0");
        }

        for (var bus = 1; bus < Buses; bus++)
        {
            AddLine($"l{bus}", random.Next(Math.Max(Buses / 12, 4)) == 0 ? random.Next(bus) : Math.Max(bus - 1 - (random.Next(4) / 3), 0),
                bus);
        }

        for (var loop = 0; loop < Loops; loop++)
        {
            AddLine($"loop{loop}", random.Next(Buses / 2), random.Next(Buses / 2, Buses));
        }

        for (var load = 0; load < Loads; load++)
        {
            var bus = random.Next(1, Buses);
            var connection = (IsSinglePhase ? 0 : load % 3) switch
            {
                0 => $"bus1=b{bus}.{random.Next(1, 4)}{neutral} phases=1 kv=0.23",
                1 => $"bus1=b{bus}{wires} phases=3 kv=0.4",
                _ => $"bus1=b{bus}.1.2.3 phases=3 kv=0.4 conn=delta",
            };
            Add($"new load.c{load} {connection} kw={(0.5 + random.NextDouble()) * Math.Min(60.0 / Loads, 4):0.0000} pf=0.95 vminpu=0.5 vmaxpu=1.5");
        }

        Add($"set voltagebases=[11 0.4]\ncalcvoltagebases");
        return text.ToString();
    }
}
