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

    public static BinaryReader Open(byte[] data) =>
        data is [Format, ..]
            ? new BinaryReader(new MemoryStream(data, 1, data.Length - 1, writable: false))
            : throw new InvalidDataException("The store holds data in a format that this server does not know. Use a newer mslp-server.");
}
