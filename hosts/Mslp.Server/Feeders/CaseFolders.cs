namespace Mslp.Server.Feeders;

/// <summary>The cases of <c>--cases</c>.</summary>
internal static class CaseFolders
{
    private const int WarningsShown = 10;

    public static List<string> In(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new BadInputException([new InputFault("there is no such folder of cases.") { File = folder }]);
        }

        // Naming one case in place of its parent is an easy slip, and the meaning is plain.
        var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        return IsCase(root) ? [root] : [.. Directory.GetDirectories(root).Where(IsCase).Order(StringComparer.Ordinal)];

        static bool IsCase(string folder) => File.Exists(Path.Combine(folder, Candidate.CaseFile));
    }

    /// <summary>A faulty case is logged and left out, so that it keeps no other feeder from being watched.</summary>
    public static Task Add(List<string> folders, IServiceProvider services, CancellationToken stopping)
    {
        var (registry, log) = (services.GetRequiredService<Registry>(), services.GetRequiredService<ILogger<Registry>>());
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = 2 * services.GetRequiredService<ServerSettings>().Jobs,
            CancellationToken = stopping,
        };
        return Parallel.ForEachAsync(folders, options, async (folder, _) =>
        {
            var id = Path.GetFileName(folder);
            try
            {
                foreach (var warning in ((await registry.AddFolder(id, folder))?.Warnings ?? []).Take(WarningsShown))
                {
                    log.FeederWarning(id, Log.OneLine(warning.ToString()));
                }
            }
            catch (Exception failure) when (failure is BadInputException or IOException or UnauthorizedAccessException)
            {
                log.FeederFailed(null, Log.OneLine(id), Log.OneLine($"this case is left out. {failure.Message}"));
            }
        });
    }
}
