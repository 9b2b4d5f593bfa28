using System.Text;
using Mslp.Estimation;
using Mslp.Estimation.Catalogue;
using Mslp.Grid;

namespace Mslp.Cases.Networks;

/// <summary>Reads a network with the reader plugin that recognises it. Threads may share it.</summary>
/// <param name="pipeline">Gives the readers' settings. It is asked for only when a reader has any.</param>
internal sealed class NetworkReaders(PluginCatalogue catalogue, Func<Pipeline?> pipeline)
{
    private static readonly Lazy<NetworkReaders> Shipped = new(() => new(PluginCatalogue.Load([])));

    /// <summary>A catalogue's readers with their default settings.</summary>
    public NetworkReaders(PluginCatalogue catalogue)
        : this(catalogue, () => null)
    {
    }

    /// <summary>The readers that a pipeline was read with, and its settings for them.</summary>
    public NetworkReaders(Pipeline pipeline)
        : this(pipeline.Catalogue, () => pipeline)
    {
    }

    /// <summary>The readers beside the program.</summary>
    public static NetworkReaders BuiltIn => Shipped.Value;

    /// <param name="path">A file, a folder or a zip.</param>
    /// <param name="confineTo">The folder that none of the network's files may lie outside.</param>
    /// <exception cref="BadInputException">With every fault found.</exception>
    public NetworkModel Read(string path, string? confineTo = null)
    {
        using var opened = OpenedNetwork.Of(path, confineTo);
        try
        {
            var (format, reading) = ReadWithPlugin(opened.Files);
            var feeder = reading.Network.ToFeeder();
            var warnings = (reading.Warnings.IsDefault ? [] : reading.Warnings).Concat(DeadParts.Of(feeder));
            ImmutableArray<InputFault> held = [.. HeldControls.Of(reading.Network).Select(opened.Shown)];
            return new NetworkModel(feeder, format, [.. warnings.Select(opened.Shown), .. held], opened.FilesRead(reading.Files))
            {
                HeldControls = held,
            };
        }
        catch (BadInputException bad)
        {
            throw new BadInputException([.. bad.Faults.Select(opened.Shown)]);
        }
    }

    /// <summary>Reads a network that is one file's text. Messages call it by <paramref name="name"/>.</summary>
    public NetworkModel Parse(string text, string name)
    {
        var folder = Directory.CreateTempSubdirectory("mslp-");
        try
        {
            File.WriteAllBytes(Path.Combine(folder.FullName, name), Encoding.UTF8.GetBytes(text));
            return Read(Path.Combine(folder.FullName, name), confineTo: folder.FullName) with { Files = [] };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static TResult Call<TResult>(Part<INetworkReader> reader, Func<INetworkReader, TResult?> call)
    {
        try
        {
            return reader.Call(call);
        }
        catch (PluginFaultException fault) when (fault.InnerException is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"it cannot be read: {fault.InnerException.Message}");
        }
    }

    private (string Format, NetworkReading Reading) ReadWithPlugin(NetworkFiles files)
    {
        var (asked, doubts) = (new List<string>(), new List<InputFault>());
        var context = new PluginContext { Warn = doubt => doubts.Add(new InputFault(doubt)) };
        foreach (var info in catalogue.Readers())
        {
            var settings = info.SettingsType is null ? null
                : pipeline()?.Readers.FirstOrDefault(reader => reader.Info == info)?.Settings
                    ?? Activator.CreateInstance(info.SettingsType);
            using var instance = PluginInstance.Alone(new ChosenPlugin(info, settings), context);
            var reader = new Part<INetworkReader>(info.Name, (INetworkReader)instance.Plugin);
            if (Call(reader, plugin => plugin.Recognises(files)))
            {
                var reading = Call(reader, plugin => plugin.Read(files));
                return (info.Name, doubts.Count == 0 ? reading : reading with { Warnings = [.. reading.Warnings, .. doubts] });
            }

            asked.Add(info.Name);
        }

        var known = asked.Count == 0 ? "No reader is installed." : $"The readers are {string.Join(", ", asked)}; --plugins adds others.";
        throw new BadInputException($"{(files.Paths.IsEmpty ? "it holds no file" : "no reader recognises this as a network")}. {known}");
    }
}
