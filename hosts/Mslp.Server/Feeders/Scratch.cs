namespace Mslp.Server.Feeders;

/// <summary>A private temporary folder, for cases while they are read. It is deleted when it is disposed.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly Lazy<string> root = new(Create);

    public string Root => root.Value;

    /// <summary>A path inside it that nothing has yet.</summary>
    public string NewPath() => Path.Combine(Root, Guid.NewGuid().ToString("N"));

    /// <summary>Names the files in a reader's faults as their sender knows them, without this folder in front.</summary>
    public T WithPlainFaults<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException failure)
        {
            throw new BadInputException([.. failure.Faults.Select(Plain)]);
        }
    }

    public InputFault Plain(InputFault fault)
    {
        var prefix = Root + Path.DirectorySeparatorChar;
        return fault with
        {
            File = fault.File?.Replace(prefix, "", StringComparison.Ordinal),
            Message = fault.Message.Replace(prefix, "", StringComparison.Ordinal),
        };
    }

    public void Dispose()
    {
        if (root.IsValueCreated && Directory.Exists(Root))
        {
            Directory.Delete(Root, recursive: true);
        }
    }

    private static string Create()
    {
        try
        {
            return Directory.CreateTempSubdirectory("mslp-server-").FullName;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The temporary folder {Path.GetTempPath()} cannot be used: {failure.Message}", failure);
        }
    }
}
