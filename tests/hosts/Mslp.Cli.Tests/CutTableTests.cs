using System.IO.Compression;
using Mslp.Cli.Tests.Support;

namespace Mslp.Cli.Tests;

internal sealed class CutTableTests
{
    [Test]
    public void A_cut_gzip_table_is_refused_even_when_its_last_bytes_could_be_a_size()
    {
        using var scratch = new ScratchFolder();
        var folder = TinyCase.Write(scratch);
        var (path, packed) = (Path.Combine(folder, "readings.csv"), new MemoryStream());
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
        {
            gzip.Write(File.ReadAllBytes(path));
        }

        File.WriteAllBytes(path, [.. packed.ToArray()[..^30], 0, 0, 0, 0]);

        // The setting that makes the check strict is the program's, so this process cannot stand in for it.
        using var check = ChildProcess.Start("dotnet", folder, [typeof(IVerb).Assembly.Location, "check", "."]);

        Assert.That(check.Finish().Expect(2).Messages, Does.Contain("the gzip file is cut short"));
    }
}
