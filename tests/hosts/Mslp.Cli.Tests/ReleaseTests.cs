using System.Globalization;
using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

/// <summary>What users built and stored with an earlier release.</summary>
internal sealed class ReleaseTests
{
    [TestCase("plugin")]
    [TestCase("paper")]
    [TestCase("default")]
    public void A_run_of_the_first_release_gives_the_same_volts_again(string run)
    {
        using var scratch = new ScratchFolder();
        var release = Checkout.PathOf("tests/validation/released/0.1.0");

        var messages = CliRun.Of(
            "estimate", $"{release}/case", "--pipeline", $"{release}/{run}/run.yaml", "--plugins", $"{release}/plugins", "--out",
                scratch.Root)
            .Expect(0).Messages;

        Assert.That(Volts(scratch.PathOf("voltages.csv")), Is.EqualTo(Volts($"{release}/{run}/voltages.csv")).Within(1e-3));
        Assert.That(messages.Contains("the script has 3 loads", StringComparison.Ordinal), Is.EqualTo(run == "plugin"));
    }

    [Test]
    public void No_public_member_is_ever_removed()
    {
        var lists = Directory.GetDirectories(Checkout.PathOf("core")).SelectMany(project => Directory.GetFiles(project, "PublicAPI.*.txt"));

        Assert.That(lists.SelectMany(File.ReadAllLines), Is.Not.Empty.And.None.StartsWith("*REMOVED*"));
    }

    private static double[] Volts(string file) =>
    [
        .. File.ReadLines(file).Skip(1).SelectMany(row => row.Split(',')[2..5])
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
    ];
}
