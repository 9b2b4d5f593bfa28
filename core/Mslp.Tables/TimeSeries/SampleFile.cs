using Microsoft.Win32.SafeHandles;

namespace Mslp.Tables.TimeSeries;

/// <summary>
/// Where a table keeps its samples once they are too many for memory: a temporary file that only this process can read, and that
/// ends with it. One thread writes; once it has finished, any may read.
/// </summary>
/// <param name="mostInMemory">How many samples the table holds before the file is used.</param>
internal sealed class SampleFile(long mostInMemory) : IDisposable
{
    private const int BufferBytes = 1 << 20;

    private byte[] buffer = [];
    private FileStream? stream;
    private SafeFileHandle? file;
    private long samplesSeen;
    private long written;
    private int buffered;

    public bool IsInUse => samplesSeen > mostInMemory;

    /// <summary>Counts samples that were read.</summary>
    public void Count(int samples) => samplesSeen += samples;

    /// <summary>Returns the place of the first byte.</summary>
    public long Append(ReadOnlySpan<byte> bytes)
    {
        buffer = buffer.Length > 0 ? buffer : new byte[BufferBytes];
        if (buffered + bytes.Length > buffer.Length)
        {
            Flush();
        }

        bytes.CopyTo(buffer.AsSpan(buffered));
        buffered += bytes.Length;
        return written + buffered - bytes.Length;
    }

    /// <summary>Reads what one call of <see cref="Append"/> wrote.</summary>
    public void Read(long place, Span<byte> into)
    {
        if (place >= written)
        {
            buffer.AsSpan((int)(place - written), into.Length).CopyTo(into);
            return;
        }

        for (var done = 0; done < into.Length;)
        {
            var count = RandomAccess.Read(file!, into[done..], place + done);
            done += count > 0 ? count : throw new EndOfStreamException("A temporary file of a large table was cut short.");
        }
    }

    public void Dispose() => stream?.Dispose();

    private static FileStream Create()
    {
        var path = Path.Combine(Path.GetTempPath(), $"mslp-{Guid.NewGuid():N}.samples");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new FileStream(path, options);
        }

        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var created = new FileStream(path, options);
        File.Delete(path);
        return created;
    }

    private void Flush()
    {
        try
        {
            file ??= (stream = Create()).SafeFileHandle;
            RandomAccess.Write(file, buffer.AsSpan(0, buffered), written);
            (written, buffered) = (written + buffered, 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"a large table needs room in the temporary folder {Path.GetTempPath()}, "
                + $"which TMPDIR or TEMP sets: {fault.Message}", fault);
        }
    }
}
