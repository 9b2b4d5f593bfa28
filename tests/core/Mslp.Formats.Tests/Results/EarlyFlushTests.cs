using Mslp.Results;

namespace Mslp.Formats.Tests.Results;

internal sealed class EarlyFlushTests
{
    [Test]
    public void Files_may_be_written_and_closed_while_they_are_flushed()
    {
        using var scratch = new ScratchFolder();
        using var flush = new EarlyFlush(TimeSpan.Zero);
        for (var file = 0; file < 50; file++)
        {
            using var stream =
                new FileStream(scratch.PathOf($"{file}"), FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            flush.Add(stream.SafeFileHandle);
            stream.Write("one "u8);
            Thread.Sleep(1);
            stream.Write("two"u8);
        }

        flush.Finish();

        Assert.That(Directory.GetFiles(scratch.Root).Select(File.ReadAllText), Has.Exactly(50).EqualTo("one two"));
    }
}
