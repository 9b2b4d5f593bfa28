using MathNet.Numerics;

namespace Mslp.Grid.Algebra;

/// <summary>Chooses MathNet's provider. The choice holds for the load context that makes it.</summary>
internal static class DenseAlgebra
{
    private static readonly Lock Gate = new();
    private static readonly Lazy<bool> MklIsInstalled = new(Control.TryUseNativeMKL);

    public static void Use(AlgebraProvider provider)
    {
        lock (Gate)
        {
            if (provider != AlgebraProvider.Managed && MklIsInstalled.Value)
            {
                Control.UseNativeMKL();
            }
            else if (provider == AlgebraProvider.Mkl)
            {
                throw new BadInputException(
                    "algebra is \"mkl\", but MathNet's MKL provider is not installed. Build with -p:UseMkl=true, or choose \"auto\" or \"managed\".");
            }
            else
            {
                Control.UseManaged();
            }

            // Workers are the only parallelism, so that --jobs means what it says.
            Control.MaxDegreeOfParallelism = 1;
        }
    }
}
