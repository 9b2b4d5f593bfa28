using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mslp.Grid.Algebra;

/// <summary>An array that starts on a cache line. In an ordinary one nearly every 64-byte vector would straddle two.</summary>
internal readonly unsafe struct Aligned<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly byte[] bytes;
    private readonly int offset;

    public Aligned(int length)
    {
        bytes = GC.AllocateArray<byte>(checked((length * sizeof(T)) + LineBytes), pinned: true);
        (offset, Length) = ((int)(-(nint)Unsafe.AsPointer(ref bytes[0]) & (LineBytes - 1)), length);
    }

    public int Length { get; }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref bytes[offset]), Length);
    }

    /// <summary>This array if it is long enough, or else a new one with some room to spare.</summary>
    public Aligned<T> AtLeast(int length) => bytes is not null && Length >= length ? this : new(length + (length / 8));
}
