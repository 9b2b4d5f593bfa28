using System.Buffers.Binary;
using System.IO.Compression;

namespace Mslp.Tables.Sources;

/// <summary>The content of a gzip file, within the limit on expansion.</summary>
internal sealed class UnpackedStream : Stream
{
    private readonly GZipStream content;
    private readonly long mostBytes;
    private readonly uint statedBytes;
    private long bytes;

    public UnpackedStream(Stream packed)
    {
        Span<byte> trailer = stackalloc byte[4];
        packed.Position = Math.Max(0, packed.Length - trailer.Length);
        packed.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        packed.Position = 0;
        (statedBytes, mostBytes) = (BinaryPrimitives.ReadUInt32LittleEndian(trailer), TableLimits.Unpacked(packed.Length));
        content = new GZipStream(packed, CompressionMode.Decompress);
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => bytes; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read;
        try
        {
            read = content.Read(buffer, offset, count);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("the gzip file is cut short or damaged.");
        }

        // GZipStream ends quietly on a cut file unless the program sets System.IO.Compression.UseStrictValidation, as our hosts do.
        // This catches most for others: a whole file ends with its last member's size, and a cut one with arbitrary bytes.
        bytes += read;
        return bytes > mostBytes ? throw TableLimits.TooTightlyPacked()
            : read == 0 && count > 0 && statedBytes > bytes ? throw new InvalidDataException("the gzip file is cut short.")
            : read;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
