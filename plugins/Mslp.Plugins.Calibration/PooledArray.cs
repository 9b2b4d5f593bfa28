using System.Buffers;

namespace Mslp.Plugins.Calibration;

/// <summary>Zeroed memory from the shared pool. Allocating megabytes for every day would stop all workers for full collections.</summary>
internal readonly struct PooledArray : IDisposable
{
    private readonly double[] array;
    private readonly int length;

    public PooledArray(int length)
    {
        (array, this.length) = (ArrayPool<double>.Shared.Rent(length), length);
        Span.Clear();
    }

    public Span<double> Span => array.AsSpan(0, length);

    public void Dispose() => ArrayPool<double>.Shared.Return(array);
}
