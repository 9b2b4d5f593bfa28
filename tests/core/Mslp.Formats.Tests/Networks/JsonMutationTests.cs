using System.Text.RegularExpressions;
using Mslp.Cases.Networks;
using Mslp.Results;

namespace Mslp.Formats.Tests.Networks;

internal sealed partial class JsonMutationTests
{
    private const int Mutants = 25;

    private static readonly string[] Values =
    [
        "0", "-1", "null", "NaN", "1e999", "-1e308", "1e-320", "2.5", "true", "[]", "{}", "[1]",
        "99999999999999999999", "9223372036854775807",
    ];

    [TestCaseSource(typeof(JsonNetworkVoltsTests), nameof(JsonNetworkVoltsTests.Own))]
    public void A_damaged_file_is_read_or_refused_with_its_place(string name)
    {
        var text = File.ReadAllText(Directory.GetFiles(Checkout.PathOf($"tests/validation/{name}"), "*.json").Single());
        var (random, tokens) = (new Random(text.Length), Token().Matches(text));
        using var scratch = new ScratchFolder();
        var refused = 0;
        for (var mutant = 0; mutant < Mutants; mutant++)
        {
            var (at, token) = (random.Next(text.Length), tokens[random.Next(tokens.Count)]);
            string Instead(string other) => text[..token.Index] + other + text[(token.Index + token.Length)..];
            var path = scratch.Write("network.json", (mutant % 8) switch
            {
                0 => text[..at],
                1 => text[..at] + (char)random.Next(256) + text[(at + 1)..],
                2 => text[..at] + text[Math.Min(text.Length, at + random.Next(60))..],
                3 or 4 => Instead(tokens[random.Next(tokens.Count)].Value),
                _ => Instead(Values[random.Next(Values.Length)]),
            });
            try
            {
                Assert.That(
                    NetworkScript.Of(NetworkReaders.BuiltIn.Read(path).Feeder), Does.Not.Contain("NaN").And.Not.Contain("Infinity"));
            }
            catch (BadInputException bad)
            {
                refused++;
                Assert.That(bad.Faults.Select(fault => fault.File), Has.All.EqualTo(path));
            }
        }

        Assert.That(refused, Is.InRange(1, Mutants - 1));
    }

    [GeneratedRegex(@"-?\d[\d.e-]*|true|false|null|\\?""\w+\\?""")]
    private static partial Regex Token();
}
