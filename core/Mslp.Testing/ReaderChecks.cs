using Mslp.Grid;
using Mslp.Grid.Solving;
using static Mslp.Testing.Demands;

namespace Mslp.Testing;

internal static class ReaderChecks
{
    private const int Damages = 60;

    private static readonly ImmutableArray<(string Name, string Text)> OtherFiles =
    [
        ("empty.txt", ""), ("readings.csv", "time,meter,v1\n2025-01-01T00:00:00Z,m1,230\n"), ("settings.json", """{ "a": [1, 2] }"""),
        ("page.xml", "<html><body/></html>"), ("noise.bin", "\u0001\u00ff\0\u0007"),
    ];

    public static void Verify(INetworkReader reader, string sample)
    {
        Given("its sample", () =>
        {
            Require(reader.Recognises(FilesOf(sample)), "it did not recognise it");
            RequireSame(Volts(reader, sample), Volts(reader, sample), 1e-9);
        });

        var scratch = Directory.CreateTempSubdirectory("mslp-");
        try
        {
            foreach (var (name, text) in OtherFiles)
            {
                var path = Path.Combine(scratch.FullName, name);
                File.WriteAllText(path, text);
                Given($"{name}, which is no network", () => Require(!reader.Recognises(FilesOf(path)), "it took it for one of its own"));
            }

            TryDamaged(reader, sample, scratch.CreateSubdirectory("damaged").FullName);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static NetworkFiles FilesOf(string path) => new(
        path, Directory.Exists(path)
            ? [.. Directory.GetFiles(path, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)] : [path]);

    private static double[] Volts(INetworkReader reader, string path)
    {
        var solution = WrittenPowerFlow.Solve(reader.Read(FilesOf(path)).Network.ToFeeder());
        Require(solution.Failure is null, $"it gave a network for which {solution.Failure}");
        return [.. solution.Volts.ToArray().Select(volts => volts.Magnitude)];
    }

    /// <summary>
    /// Cuts each file short, or drops or changes some of its bytes. That must give a network, or faults that name a file.
    /// </summary>
    private static void TryDamaged(INetworkReader reader, string sample, string folder)
    {
        var root = Directory.Exists(sample) ? sample : Path.GetDirectoryName(Path.GetFullPath(sample))!;
        var files = FilesOf(sample).Paths
            .Select(file => (Copy: Path.Combine(folder, Path.GetRelativePath(root, file)), Bytes: File.ReadAllBytes(file)))
            .Where(file => file.Bytes.Length > 0).ToList();
        files.ForEach(file => Directory.CreateDirectory(Path.GetDirectoryName(file.Copy)!));
        files.ForEach(file => File.WriteAllBytes(file.Copy, file.Bytes));
        var random = new Random(1);
        for (var round = 0; round < Damages; round++)
        {
            var (copy, bytes) = files[round % files.Count];
            var at = random.Next(bytes.Length);
            var after = bytes[Math.Min(at + 1 + random.Next(8), bytes.Length)..];
            File.WriteAllBytes(copy,
                random.Next(3) switch { 0 => bytes[..at], 1 => [.. bytes[..at], .. after], _ => [.. bytes[..at], (byte)'x', .. after] });
            Given($"its sample, damaged at byte {at} of {Path.GetFileName(copy)}", () =>
                ReadOrRefuse(reader, Directory.Exists(sample) ? folder : copy));
            File.WriteAllBytes(copy, bytes);
        }
    }

    private static void ReadOrRefuse(INetworkReader reader, string path)
    {
        try
        {
            Require(!reader.Recognises(FilesOf(path)) || reader.Read(FilesOf(path)) is { Network: not null }, "it gave no network");
        }
        catch (BadInputException refusal)
        {
            Require(refusal.Faults.All(fault => fault.File is not null), $"it named no file in the fault \"{refusal.Message}\"");
        }
    }
}
