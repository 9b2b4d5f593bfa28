namespace Mslp.Plugins.JsonNetworks.Reading;

/// <summary>Ends the reading of one row, or of the file. <see cref="ReadingLog"/> collects them.</summary>
internal sealed class FaultException(int? line, string cause) : Exception(cause)
{
    public int? Line { get; } = line;
}
