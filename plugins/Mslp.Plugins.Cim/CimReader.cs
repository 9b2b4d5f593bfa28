using System.Text.RegularExpressions;
using Mslp.Plugins.Cim.Rdf;

namespace Mslp.Plugins.Cim;

[Plugin("cim", "CIM RDF/XML: CGMES 2.4.15 and 3.0, and the unbalanced distribution profile. One file, a folder or a zip.")]
internal sealed partial class CimReader(CimSettings settings) : INetworkReader
{
    public bool Recognises(NetworkFiles files) =>
        (File.Exists(files.Path) || !files.Paths.Any(path => HasExtension(path, ".dss")))
        && files.Paths.Any(path => (path == files.Path || IsXml(path)) && IsCim(path));

    public NetworkReading Read(NetworkFiles files)
    {
        // An .xml file that is damaged past recognition is read too, since the model would be wrong without it.
        var paths = files.Paths.Where(path => path == files.Path || (IsXml(path) && !IsOtherXml(path))).ToImmutableArray();
        if (paths.Sum(path => new FileInfo(path).Length) > (long)CimLimits.TotalMegabytes << 20)
        {
            throw new BadInputException($"it has more than {CimLimits.TotalMegabytes} MB of XML, which is the limit.");
        }

        var model = new CimModel();
        foreach (var path in paths)
        {
            RdfParser.Read(path, model);
        }

        return new Conversion(model, settings).Run() with { Files = paths };
    }

    private static bool HasExtension(string path, string extension) => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static bool IsXml(string path) => HasExtension(path, ".xml") || HasExtension(path, ".rdf") || HasExtension(path, ".cim");

    private static bool IsCim(string path) => NetworkFiles.Head(path) is var head && head.TrimStart() is ['<', ..] && Mark().IsMatch(head);

    private static bool IsOtherXml(string path) => !IsCim(path) && RdfParser.HasOtherRoot(path);

    [GeneratedRegex(@"iec\.ch/TC57|ucaiug\.|<(\w+:)?RDF\b|<cim:")]
    private static partial Regex Mark();
}
