using MathNet.Numerics;

namespace Mslp.Grid.Algebra;

/// <summary>Chooses the provider of the host's MathNet, for the whole process.</summary>
internal static class DenseAlgebra
{
    private static readonly Lock Gate = new();
    private static readonly Lazy<bool> Started = new(UseManagedOnOneThread);
    private static readonly Lazy<bool> MklIsInstalled = new(Control.TryUseNativeMKL);

    /// <summary>
    /// Makes the provider the managed one until a pipeline chooses. Left alone, MathNet loads MKL at its first use, on all cores.
    /// </summary>
    public static void Start() => _ = Started.Value;

    public static void Use(AlgebraProvider provider)
    {
        Start();
        lock (Gate)
        {
            if (provider != AlgebraProvider.Managed && MklIsInstalled.Value)
            {
                Control.UseNativeMKL();
            }
            else if (provider == AlgebraProvider.Mkl)
            {
                throw new BadInputException(
                    "algebra is \"mkl\", but MathNet's MKL provider is not installed. "
                    + "Build with -p:UseMkl=true, or choose \"auto\" or \"managed\".");
            }
            else
            {
                UseManagedOnOneThread();
            }
        }
    }

    /// <summary>
    /// Workers are the only parallelism, so that --jobs means what it says. MKL reads the limit once, as it loads, and setting the
    /// limit loads the best provider unless one is chosen: hence this order.
    /// </summary>
    private static bool UseManagedOnOneThread()
    {
        Control.UseManaged();
        Control.MaxDegreeOfParallelism = 1;
        return true;
    }
}
