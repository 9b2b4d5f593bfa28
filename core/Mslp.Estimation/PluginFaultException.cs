namespace Mslp.Estimation;

/// <summary>A plugin threw, or gave something that its contract does not allow.</summary>
internal sealed class PluginFaultException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Makes a plugin the named cause of whatever goes wrong in it.</summary>
internal static class Blame
{
    public static TResult Call<T, TResult>(this Part<T> part, Func<T, TResult?> call)
    {
        try
        {
            return call(part.Plugin) ?? throw part.Fault("returned null");
        }
        catch (Exception error) when (IsPlugins(error))
        {
            throw part.Threw(error);
        }
    }

    /// <summary>False for what has a cause of its own already, or concerns the whole run.</summary>
    public static bool IsPlugins(Exception error) =>
        error is not (PluginFaultException or BadInputException or OperationCanceledException or OutOfMemoryException);

    public static PluginFaultException Threw<T>(this Part<T> part, Exception error) =>
        part.Fault($"threw {error.GetType().Name}: {error.Message}", error);

    public static PluginFaultException Fault<T>(this Part<T> part, string what, Exception? cause = null) =>
        new($"the {Catalogue.Contract.Known.First(contract => contract.Interface == typeof(T)).Key} plugin \"{part.Name}\" {what}", cause);

    public static void RequireCount<T>(this Part<T> part, int count, int expected, string what)
    {
        if (count != expected)
        {
            throw part.Fault($"returned the wrong shape: {count} {what} where {expected} were expected");
        }
    }

    [System.Runtime.CompilerServices.MethodImpl(Grid.Algebra.Kernels.Hot)]
    public static void RequireNumbers<T>(this Part<T> part, ReadOnlySpan<double> values, int expected, string what)
    {
        part.RequireCount(values.Length, expected, what);

        // The sum of squares is finite only when every value is.
        if (!double.IsFinite(Grid.Algebra.Kernels.Dot(values, values)))
        {
            throw part.Fault($"returned NaN or an infinite value among its {what}");
        }
    }
}
