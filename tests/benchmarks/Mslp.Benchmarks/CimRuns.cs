using System.Security.Cryptography;
using System.Text;
using Mslp.Tests;

namespace Mslp.Benchmarks;

/// <summary>Times the reading of a CGMES file of 100 MB: a town of node-breaker substations, each with four cables of 25 homes.</summary>
internal sealed class CimRuns(TextWriter file)
{
    private const long Bytes = 100_000_000;
    private const double MostSeconds = 10;
    private const double MostMegabytes = 1000;

    /// <summary>Returns whether it is within its time and memory. The run is <c>mslp convert</c>, which also writes the network.</summary>
    public static bool Print(PublishedMslp mslp)
    {
        using var scratch = new ScratchFolder();
        var (path, stations) = (scratch.PathOf("town.xml"), 0);
        using (var file = new StreamWriter(path))
        {
            var town = new CimRuns(file);
            file.WriteLine("""<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#">""");
            town.Write("BaseVoltage", "mv", "nominalVoltage=20");
            town.Write("BaseVoltage", "lv", "nominalVoltage=0.4");
            town.Write("ConnectivityNode", "supply");
            town.Equipment("ExternalNetworkInjection", "grid", ["supply"], "BaseVoltage=#mv");
            while (file.BaseStream.Position < Bytes)
            {
                town.Station($"s{++stations}");
            }

            file.WriteLine("</rdf:RDF>");
        }

        var runs = Enumerable.Range(0, 3).Select(run => mslp.Run("convert", path, "--out", scratch.PathOf($"town{run}.dss"))).ToList();
        var (seconds, megabytes) = PublishedMslp.Median(runs, run => run.Seconds);
        Console.WriteLine($"{new FileInfo(path).Length / 1e6:F0} MB with {stations * 100} homes: {seconds:F1} s and {megabytes:F0} MB");
        return seconds < MostSeconds && megabytes < MostMegabytes;
    }

    private static Guid Id(string name) => new(SHA256.HashData(Encoding.UTF8.GetBytes(name)).AsSpan(0, 16));

    private void Station(string name)
    {
        Write("ConnectivityNode", name);
        Equipment("PowerTransformer", $"{name}-t", ["supply", name]);
        Write("PowerTransformerEnd", $"{name}-hv",
            $"PowerTransformer=#{name}-t Terminal=#{name}-t-1 endNumber=1 ratedU=20 ratedS=0.4 r=11 x=38");
        Write("PowerTransformerEnd", $"{name}-lv",
            $"PowerTransformer=#{name}-t Terminal=#{name}-t-2 endNumber=2 ratedU=0.4 ratedS=0.4 r=0 x=0");
        foreach (var way in Enumerable.Range(1, 4).Select(way => $"{name}-{way}"))
        {
            Write("ConnectivityNode", $"{way}-0");
            Equipment("Fuse", $"{way}-f", [name, $"{way}-0"], "open=false ratedCurrent=250");
            for (var home = 1; home <= 25; home++)
            {
                var node = $"{way}-{home}";
                Write("ConnectivityNode", node);
                Equipment("ACLineSegment", $"{node}-l", [$"{way}-{home - 1}", node],
                    "BaseVoltage=#lv length=0.02 r=0.004 x=0.0016 r0=0.016 x0=0.006");
                Equipment("ConformLoad", $"{node}-c", [node], "p=0.002 q=0.0005");
            }
        }
    }

    private void Equipment(string kind, string name, string[] nodes, string properties = "")
    {
        Write(kind, name, properties);
        foreach (var (index, node) in nodes.Index())
        {
            Write("Terminal", $"{name}-{index + 1}", $"ConductingEquipment=#{name} sequenceNumber={index + 1} ConnectivityNode=#{node}");
        }
    }

    private void Write(string kind, string name, string properties = "")
    {
        file.WriteLine($"<cim:{kind} rdf:ID=\"_{Id(name)}\">");
        foreach (var pair in $"mRID={Id(name)} name={name} {properties}".TrimEnd().Split(' ').Select(property => property.Split('=')))
        {
            var tag = $"cim:{(pair[0] is "mRID" or "name" ? "IdentifiedObject" : kind)}.{pair[0]}";
            file.WriteLine(pair[1][0] == '#' ? $"  <{tag} rdf:resource=\"#_{Id(pair[1][1..])}\"/>" : $"  <{tag}>{pair[1]}</{tag}>");
        }

        file.WriteLine($"</cim:{kind}>");
    }
}
