using Mslp.Networks;

namespace Mslp;

/// <summary>
/// The <c>reader</c> contract: a network from the files of one format. Readers are chosen by content, not in the pipeline.
/// </summary>
public interface INetworkReader : IPlugin
{
    /// <summary>Whether the files look like this format, however damaged. It should read little of them, and report no fault.</summary>
    bool Recognises(NetworkFiles files);

    /// <summary>Reads the network. It runs nothing and writes nothing.</summary>
    /// <exception cref="BadInputException">The files have faults, each with its file and line.</exception>
    NetworkReading Read(NetworkFiles files);
}

/// <summary>What the user named as a network: a file, a folder, or a zip that the host has unpacked into a folder.</summary>
/// <param name="Path">The file or the folder.</param>
/// <param name="Paths">The file, or every file in and below the folder in the order of their names.</param>
public sealed record NetworkFiles(string Path, ImmutableArray<string> Paths)
{
    /// <summary>
    /// For an upload or a zip, the folder that a reader must not leave when one file names another. See <see cref="Confinement"/>.
    /// </summary>
    public string? ConfineTo { get; init; }

    /// <summary>The first 64 kB of one of the files as text, to recognise it by.</summary>
    public static string Head(string path)
    {
        // Devices and pipes have no length, and reading them might never end.
        var length = new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path).Length;
        if (length == 0)
        {
            return "";
        }

        using var stream = File.OpenRead(path);
        var bytes = new byte[Math.Min(length, 1 << 16)];
        return TextEncodings.Decode(bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)));
    }
}

/// <summary>A network as read.</summary>
/// <param name="Network">Its description. The host checks it, and warns of parts that have no supply.</param>
public sealed record NetworkReading(NetworkDescription Network)
{
    /// <summary>What was held, assumed or found doubtful, each kind once.</summary>
    public ImmutableArray<InputFault> Warnings { get; init; } = [];

    /// <summary>Every file that was read, the main one first; empty for all of <see cref="NetworkFiles.Paths"/>.</summary>
    public ImmutableArray<string> Files { get; init; } = [];
}
