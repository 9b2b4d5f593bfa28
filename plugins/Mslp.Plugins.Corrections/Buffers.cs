namespace Mslp.Plugins.Corrections;

internal static class Buffers
{
    /// <summary>Gives a buffer at least this length. Its contents are lost when it grows.</summary>
    public static Span<T> Fit<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length];
        }

        return buffer.AsSpan(0, length);
    }
}
