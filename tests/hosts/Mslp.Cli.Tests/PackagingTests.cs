using System.Reflection;
using System.Text.RegularExpressions;
using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

/// <summary>Follows the guides in an empty folder outside the checkout, from packages of the build under test.</summary>
[Category("Packaging")]
internal sealed partial class PackagingTests
{
    private ScratchFolder scratch = null!;

    private static string Version => typeof(IPlugin).Assembly.GetName().Version!.ToString(3);

    [OneTimeSetUp]
    public void PackInstallAndPublishAPlugin()
    {
        scratch = new ScratchFolder();
        var configuration = typeof(PackagingTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        ChildProcess.Start(
            "dotnet", Checkout.Root, ["pack", "--no-build", "-c", configuration, "-o", scratch.PathOf("feed"), "--disable-build-servers"])
            .Finish().Expect(0);

        // The machine's cache serves as a source and is never written to. MSLP's own packages come only from the new feed.
        var cache = typeof(PackagingTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(data => data.Key == "NuGetPackageRoot").Value;
        scratch.Write("NuGet.config", $"""
            <configuration>
              <packageSources><clear /><add key="feed" value="feed" /><add key="cache" value="{cache}" /></packageSources>
              <packageSourceMapping>
                <clear />
                <packageSource key="feed"><package pattern="Mslp.*" /></packageSource>
                <packageSource key="cache"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        Dotnet("tool", "install", "Mslp.Cli", "--tool-path", "tools");
        Dotnet("new", "install", scratch.PathOf($"feed/Mslp.Templates.{Version}.nupkg"), "--debug:custom-hive", scratch.PathOf("hive"));
        Dotnet("new", "mslp-forecaster", "-n", "Acme", "--debug:custom-hive", scratch.PathOf("hive"));
        Dotnet("publish", "Acme", "-o", "plugins/Acme", "--disable-build-servers");
        scratch.Write("plugins/Corrupt/Corrupt.dll", "not an assembly");
        Mslp("demo", "demo");
    }

    [OneTimeTearDown]
    public void Tidy() => scratch.Dispose();

    [Test]
    public void The_installed_tool_runs_the_demo() => Assert.That(scratch.PathOf("demo/results/report.html"), Does.Exist);

    [Test]
    public void The_tool_carries_highs_for_five_platforms()
    {
        var libraries = Directory.GetFiles(scratch.PathOf("tools"), "*highs*", SearchOption.AllDirectories)
            .Select(file => new FileInfo(file).Directory!);
        Assert.That(
            libraries.Where(folder => folder.Name == "native").Select(folder => folder.Parent!.Name),
            Is.EquivalentTo(["linux-x64", "linux-arm64", "osx-x64", "osx-arm64", "win-x64"]));
    }

    [TestCase("OutputPath")]
    [TestCase("OutDir")]
    public void A_bundled_plugin_keeps_its_own_folder_when_its_host_is_built_into_another(string property)
    {
        var plugin = Checkout.PathOf("plugins/Mslp.Plugins.Phases");

        var folder = Dotnet("msbuild", plugin, $"-p:{property}={scratch.PathOf("elsewhere")}", "-getProperty:TargetDir").Output;

        Assert.That(folder, Does.StartWith(Path.GetFullPath(plugin)));
    }

    [Test]
    public void A_plugin_from_the_template_is_listed_beside_a_corrupt_one()
    {
        var listing = Mslp("plugins", "--plugins", "plugins");

        Assert.That(listing.Output, Does.Contain("  acme ").And.Contain("days: 7"));
        Assert.That(listing.Messages.Split('\n', StringSplitOptions.RemoveEmptyEntries),
            Has.Length.EqualTo(1).And.All.Contain("Corrupt.dll is corrupt"));
    }

    [Test]
    public void The_plugin_and_its_setting_each_change_the_estimate()
    {
        scratch.Write("acme.yaml", Snippets("plugins.md", "yaml").Single());

        Mslp("estimate", "demo", "--pipeline", "acme.yaml", "--plugins", "plugins", "--out", "a");
        Mslp("estimate", "demo", "--pipeline", "acme.yaml", "--plugins", "plugins", "--out", "b", "--set", "input.days=1");

        string[] folders = ["demo/results", "a", "b"];
        Assert.That(folders.Select(folder => File.ReadAllText(scratch.PathOf($"{folder}/voltages.csv"))).Distinct().Count(), Is.EqualTo(3));
    }

    [Test]
    public void A_reader_from_the_template_reads_its_sample_for_a_power_flow_and_for_a_simulated_case()
    {
        Dotnet("new", "mslp-reader", "-n", "Gis", "--debug:custom-hive", scratch.PathOf("hive"));
        Dotnet("publish", "Gis", "-o", "readers/Gis", "--disable-build-servers");

        var solved = Mslp("powerflow", "Gis/sample.gis", "--plugins", "readers");
        Mslp("simulate", "Gis/sample.gis", "--plugins", "readers", "--out", "gis", "--past-days", "2", "--days", "1");

        // 22.6 kW through some 50 mΩ drops about 2 V.
        Assert.That(solved.Output, Does.Match(@"\nfarm,2,22[789]\."));
        Assert.That(Mslp("plugins", "--plugins", "readers").Output, Does.Match(@"reader: .*\n(  .*\n)*  gis "));
        Assert.That(Mslp("estimate", "gis", "--plugins", "readers").Messages, Does.Contain("96 steps"));
    }

    [Test]
    public void The_guide_shows_the_code_that_the_template_makes() =>
        Assert.That(Snippets("plugins.md", "csharp")[0], Is.EqualTo(File.ReadAllText(scratch.PathOf("Acme/Forecaster.cs"))));

    [Test]
    public void The_guides_contract_test_and_embedding_run_against_the_packages()
    {
        var lines = Snippets("plugins.md", "csharp").Skip(1).Concat(Snippets("embedding.md", "csharp"))
            .SelectMany(code => code.Split('\n'));
        scratch.Write("App/Program.cs", string.Join('\n', lines.OrderBy(line => !line.StartsWith("using ", StringComparison.Ordinal))));
        scratch.Write("App/App.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
              <ItemGroup>
                <Compile Include="../Acme/Forecaster.cs" />
                <PackageReference Include="Mslp.Engine" Version="{Version}" />
                <PackageReference Include="Mslp.Testing" Version="{Version}" />
              </ItemGroup>
            </Project>
            """);

        Dotnet("build", "App", "-o", "built", "--disable-build-servers");
        var printed = Dotnet("built/App.dll");

        var steps = File.ReadAllLines(scratch.PathOf("demo/results/steps.csv")).Length - 1;
        Assert.That(printed.Output.Split('\n'), Has.Exactly(steps).Match(@"lowest is 2\d\d[.,]\d V"), printed.Output);
        Assert.That(scratch.PathOf("results/report.html"), Does.Exist);
        Assert.That(printed.Messages, Does.Not.Contain("left out"));
    }

    [Test]
    public void The_heaviest_built_in_plugins_build_against_the_packages_alone_and_give_the_same_volts()
    {
        PublishCopyOf("Mslp.Plugins.Calibration", "Mslp.Plugins.Network");
        scratch.Write("holding.dss", """
            new circuit.c basekv=0.4
            new line.l bus1=sourcebus bus2=b r1=0.1 x1=0.1 r0=0.3 x0=0.3 length=1
            new load.l bus1=b kv=0.4 kw=30 kvar=10
            new generator.g bus1=b kv=0.4 kw=5 model=3 vpu=1 maxkvar=100 minkvar=-100
            """);

        Assert.That(scratch.PathOf("copies/Copy/Mslp.Grid.dll"), Does.Exist);
        ExpectTheSameVolts("with");
        File.Delete(scratch.PathOf("copies/Copy/Mslp.Grid.dll"));
        ExpectTheSameVolts("without");

        void ExpectTheSameVolts(string folder)
        {
            string[] copies = ["--plugins", "copies", "--set", "power-flow.use=copy-native"];
            Mslp(["estimate", "demo", "--out", folder, "--set", "calibration.use=copy-regression", .. copies]);
            Assert.That(
                File.ReadAllText(scratch.PathOf($"{folder}/voltages.csv")),
                Is.EqualTo(File.ReadAllText(scratch.PathOf("demo/results/voltages.csv"))));
            Assert.That(Mslp(["powerflow", "holding.dss", .. copies]).Output, Is.EqualTo(Mslp("powerflow", "holding.dss").Output));
        }
    }

    private static List<string> Snippets(string page, string language) =>
    [
        .. Fence().Matches(File.ReadAllText(Checkout.PathOf($"docs/{page}")))
            .Where(fence => fence.Groups[1].Value == language)
            .Select(fence => fence.Groups[2].Value),
    ];

    [GeneratedRegex(@"```(\w*)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fence();

    /// <summary>Publishes the sources of built-in plugins under other names, with the guide's example, as a third party would.</summary>
    private void PublishCopyOf(params string[] projects)
    {
        foreach (var file in projects.SelectMany(project => Directory.GetFiles(Checkout.PathOf($"plugins/{project}"), "*.cs")))
        {
            var renamed = File.ReadAllText(file).Replace("[Plugin(\"", "[Plugin(\"copy-", StringComparison.Ordinal);
            scratch.Write($"Copy/{Path.GetRelativePath(Checkout.Root, file)}", renamed);
        }

        scratch.Write("Copy/Example.cs", Snippets("grid-api.md", "csharp").Single());
        scratch.Write("Copy/Copy.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <EnableDynamicLoading>true</EnableDynamicLoading>
              </PropertyGroup>
              <ItemGroup>
                <Using Include="System.Collections.Immutable;System.Numerics" />
                <PackageReference Include="Mslp.Grid" Version="{Version}" />
              </ItemGroup>
            </Project>
            """);
        Dotnet("publish", "Copy", "-o", "copies/Copy", "--disable-build-servers");
    }

    private CliRun Dotnet(params string[] args) => ChildProcess
        .Start(
            "dotnet", scratch.Root, args, ("NUGET_PACKAGES", scratch.PathOf("packages")), ("NuGetAudit", "false"), ("DOTNET_NOLOGO", "1"))
        .Finish().Expect(0);

    private CliRun Mslp(params string[] args) => ChildProcess
        .Start(scratch.PathOf("tools/mslp"), scratch.Root, args, ("DOTNET_ROOT", Path.GetFullPath("../../..", ThirdParty.RuntimeFolder)))
        .Finish().Expect(0);
}
