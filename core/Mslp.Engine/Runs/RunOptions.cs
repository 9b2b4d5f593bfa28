namespace Mslp.Engine.Runs;

internal sealed record RunOptions
{
    /// <summary>What the report calls the case; the feeder's name when empty.</summary>
    public string CaseName { get; init; } = "";

    public int Jobs { get; init; } = 1;

    public ResultChoice Results { get; init; } = new();

    /// <summary>Told each distinct doubt once, as it arises, from any thread. The case's own come first.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>Told after each step how many are done.</summary>
    public Action<int> Progress { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }
}
