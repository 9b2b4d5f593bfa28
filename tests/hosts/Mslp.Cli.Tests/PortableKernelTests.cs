using System.Diagnostics;
using System.Globalization;

namespace Mslp.Cli.Tests;

internal sealed class PortableKernelTests
{
    [TestCase("DOTNET_EnableAVX512")]
    [TestCase("DOTNET_EnableAVX")]
    public void A_processor_with_narrower_vectors_gives_the_same_voltages(string switchedOff)
    {
        using var scratch = new ScratchFolder();
        var network = scratch.Write("network.dss", new GeneratedFeeder(1, 20, 12).Text());
        Run(null, "simulate", network, "--out", scratch.PathOf("case"), "--past-days", "3", "--days", "1");

        Assert.That(Volts(switchedOff), Is.EqualTo(Volts(null)).Within(0.0011));

        double[] Volts(string? off)
        {
            Run(off, "estimate", scratch.PathOf("case"), "--pipeline", "fast", "--out", scratch.PathOf("out"));
            return [.. File.ReadLines(scratch.PathOf("out/voltages.csv")).Skip(1).SelectMany(line => line.Split(',')[2..])
                .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        }
    }

    private static void Run(string? switchedOff, params string[] arguments)
    {
        var start = new ProcessStartInfo(
            "dotnet", [Path.Combine(AppContext.BaseDirectory, "mslp.dll"), .. arguments])
        { RedirectStandardError = true };
        if (switchedOff is not null)
        {
            start.Environment[switchedOff] = "0";
        }

        using var process = Process.Start(start)!;
        var messages = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.That(process.ExitCode, Is.Zero, messages);
    }
}
