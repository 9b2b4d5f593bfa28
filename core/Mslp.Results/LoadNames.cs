namespace Mslp.Results;

internal static class LoadNames
{
    /// <summary>Each load's name in a table: its own, or with its class in front where a generator, say, has the same.</summary>
    public static string[] Of(Feeder feeder)
    {
        var uses = feeder.Loads.CountBy(load => load.Name).ToDictionary();
        return [.. feeder.Loads.Select(
            load => uses[load.Name] == 1 ? load.Name : $"{load.Kind.ToString().ToLowerInvariant()}.{load.Name}")];
    }
}
