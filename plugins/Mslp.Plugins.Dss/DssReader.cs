using System.Text.RegularExpressions;
using Mslp.Plugins.Dss.Syntax;

namespace Mslp.Plugins.Dss;

/// <summary>Reads a network model in the OpenDSS language. Nothing in a model is run, and nothing is written.</summary>
[Plugin("dss", "OpenDSS scripts: a main file, or a folder or zip that has one.")]
internal sealed partial class DssReader : INetworkReader
{
    public bool Recognises(NetworkFiles files) => File.Exists(files.Path)
        ? NetworkFiles.Head(files.Path) is var head && head.TrimStart() is not ['{' or '<', ..]
            && (IsScript(files.Path) || Command().IsMatch(head))
        : files.Paths.Any(IsScript);

    public NetworkReading Read(NetworkFiles files)
    {
        var main = File.Exists(files.Path) ? files.Path : MainFile(files);
        Interpreter Pass(double? hertz)
        {
            var interpreter = new Interpreter(new ModelReading(new ModelFiles(main, files.ConfineTo)), hertz);
            interpreter.RunMainFile(main);
            return interpreter;
        }

        // Elements take the frequency as they are made, so one that is stated late needs a second pass.
        var first = Pass(null);
        return (first.Frequency.StatedLate is { } late ? Pass(late) : first).ToReading();
    }

    private static bool IsScript(string path) => path.EndsWith(".dss", StringComparison.OrdinalIgnoreCase);

    /// <summary>The script that is named as main files are, or else the only one that makes a circuit.</summary>
    private static string MainFile(NetworkFiles files)
    {
        var scripts = files.Paths.Where(IsScript).ToList();
        var named = scripts.FindAll(path => Path.GetFileNameWithoutExtension(path).ToLowerInvariant() is "master" or "network");
        var mains = named.Count == 1 ? named
            : scripts.Count == 1 ? scripts
            : scripts.FindAll(path => NewCircuit().IsMatch(NetworkFiles.Head(path)));
        var names = string.Join(", ", mains.Take(8).Select(path => Quoted.Text(Path.GetRelativePath(files.Path, path))));
        var cause = mains.Count == 0
            ? "none of its scripts has \"new circuit\"." : $"it has several main scripts: {names}. Name one of them.";
        return mains is [var main] ? main : throw new BadInputException([new InputFault(cause) { File = files.Path }]);
    }

    [GeneratedRegex(@"^[ \t]*(new|redirect|compile|clear|set|var|cd)\b(?![,;])", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"^[ \t]*new[ \t]+(object[ \t]*=[ \t]*)?""?circuit\.", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex NewCircuit();
}
