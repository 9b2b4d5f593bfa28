namespace Mslp.Server.Storage;

/// <summary>Frames stored bytes with the number of their format, so that a later server can tell old from new.</summary>
internal static class Blob
{
    private const byte Format = 1;

    public static byte[] Write(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Format);
        write(writer);
        return bytes.ToArray();
    }

    public static BinaryReader Open(byte[] data) => new(new MemoryStream(data, 0, data.Length, writable: false, publiclyVisible: true)
    {
        Position = data.Length - Content(data).Length,
    });

    public static ReadOnlySpan<byte> Content(byte[] data) => data is [Format, ..]
        ? data.AsSpan(1)
        : throw new InvalidDataException("The store holds data in a format that this server does not know. Use a newer mslp-server.");
}
