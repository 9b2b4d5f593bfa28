using System.Globalization;
using System.Text.Json;
using Json.Schema;
using Mslp.Cli.Tests.Support;
using Mslp.Engine.Pipelines;
using Mslp.Estimation.Catalogue;
using Mslp.Yaml;

namespace Mslp.Cli.Tests;

internal sealed class SchemaTests
{
    [TestCase("pipeline")]
    [TestCase("case")]
    public void The_shipped_schema_is_current(string kind) => Assert.That(
        File.ReadAllText(Checkout.PathOf($"config/{kind}.schema.json")),
        Is.EqualTo(CliRun.Of("schema", kind).Expect(0).Output),
        $"Renew it: dotnet run --project hosts/Mslp.Cli -- schema {kind} > config/{kind}.schema.json");

    [Test]
    public void Every_shipped_pipeline_is_valid_as_written_and_with_its_defaults_filled_in()
    {
        var catalogue = PluginCatalogue.Load([]);
        Assert.That(PipelineFiles.ShippedNames, Is.SupersetOf(["default", "fast", "paper", "paper-opendss", "single-stage"]));
        foreach (var name in PipelineFiles.ShippedNames)
        {
            Assert.That(IsValid("pipeline", File.ReadAllText(Checkout.PathOf($"config/{name}.yaml"))), name);
            Assert.That(IsValid("pipeline", PipelineReader.Read(name, [], catalogue).ToYaml()), name);
        }
    }

    [TestCase("input: forecast", true)]
    [TestCase("input: { use: forecast, trees: 10 }", true)]
    [TestCase("input: { use: hourly-average, trees: 10 }", false)]
    [TestCase("input: { use: forecast, trees: 0 }", false)]
    [TestCase("input: { use: equal }", false)]
    [TestCase("stages: { max: 1.5 }", false)]
    [TestCase("stage: { max: 1 }", false)]
    public void The_schema_knows_each_plugins_own_settings(string yaml, bool isValid) =>
        Assert.That(IsValid("pipeline", yaml), Is.EqualTo(isValid));

    [Test]
    public void A_case_is_valid_until_a_key_is_misspelt()
    {
        using var scratch = new ScratchFolder();
        var yaml = File.ReadAllText(Path.Combine(TinyCase.Write(scratch), "case.yaml"));

        Assert.That(IsValid("case", yaml), Is.True);
        Assert.That(IsValid("case", yaml.Replace("history:", "histroy:", StringComparison.Ordinal)), Is.False);
    }

    private static bool IsValid(string kind, string yaml) => JsonSchema.FromText(CliRun.Of("schema", kind).Output)
        .Evaluate(JsonSerializer.SerializeToElement(Plain(YamlLoader.Parse(yaml)))).IsValid;

    private static object? Plain(YamlValue value) => value switch
    {
        YamlMap map => map.Entries.ToDictionary(entry => entry.Key, entry => Plain(entry.Value)),
        YamlList list => list.Items.Select(Plain).ToList(),
        YamlScalar { IsNull: false, Text: var text } =>
            bool.TryParse(text, out var flag) ? flag : double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : text,
        _ => null,
    };
}
