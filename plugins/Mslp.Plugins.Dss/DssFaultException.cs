namespace Mslp.Plugins.Dss;

/// <summary>A fault in the command being read. Whoever catches it knows the file and the line.</summary>
internal sealed class DssFaultException(string message) : Exception(message)
{
    /// <summary>Whether reading must stop, because a limit is passed or all that follows would fail too.</summary>
    public bool IsFatal { get; init; }

    public static DssFaultException PastLimit(long limit, string what) =>
        new(FormattableString.Invariant($"the model is past the limit of {limit:N0} {what}.")) { IsFatal = true };
}
