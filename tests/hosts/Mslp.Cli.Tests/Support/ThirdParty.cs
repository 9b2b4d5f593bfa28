using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Mslp.Cli.Tests.Support;

/// <summary>Compiles real assemblies, as someone outside the project would.</summary>
internal static class ThirdParty
{
    private const string Usings = "global using System; global using System.Linq; global using Mslp;";

    private static readonly ImmutableArray<MetadataReference> Framework =
    [
        .. new[] { "System.Private.CoreLib", "System.Runtime", "System.Linq", "System.Collections.Immutable", "System.Runtime.Numerics",
            "System.Runtime.InteropServices" }
            .Select(name => MetadataReference.CreateFromFile(Path.Combine(RuntimeFolder, name + ".dll"))),
        MetadataReference.CreateFromFile(typeof(NodaTime.Instant).Assembly.Location),
        MetadataReference.CreateFromFile(typeof(System.Composition.ExportAttribute).Assembly.Location),
    ];

    public static string RuntimeFolder => Path.GetDirectoryName(typeof(object).Assembly.Location)!;

    /// <summary>An input plugin in which every load draws the kW that an expression gives.</summary>
    public static string Forecaster(string name, string kw, string members = "") => $$"""
        [Plugin("{{name}}", "A third party's forecaster.")]
        internal sealed class Forecaster : IInputPreparation
        {
            {{members}}
            public Forecast Prepare(Day day) => Forecast.For(day, (load, time) => new LoadPower({{kw}}, 0));
        }
        """;

    /// <summary>Compiles against the real contracts, and returns the file.</summary>
    public static string Plugin(string folder, string source, params string[] libraries) =>
        Library(
            Path.Combine(folder, Path.GetFileName(folder) + ".dll"), "1.0.0", source, [typeof(IPlugin).Assembly.Location, .. libraries]);

    public static string Library(string file, string version, string source, params string[] libraries)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        string[] texts = [source, $"{Usings} [assembly: System.Reflection.AssemblyVersion(\"{version}\")] namespace Mslp {{ }}"];
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(file),
            texts.Select(text => CSharpSyntaxTree.ParseText(text)),
            [.. Framework, .. libraries.Select(library => MetadataReference.CreateFromImage(File.ReadAllBytes(library)))],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        using var stream = File.Create(file);
        var result = compilation.Emit(stream);
        Assert.That(result.Success, string.Join('\n', result.Diagnostics));
        return file;
    }
}
