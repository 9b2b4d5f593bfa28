using System.Text;
using System.Text.RegularExpressions;
using System.Xml;

namespace Mslp.Plugins.Cim.Rdf;

/// <summary>Streams one RDF/XML file into a model. It resolves no entity and opens nothing else.</summary>
internal sealed partial class RdfParser(XmlReader xml, string file, CimModel model)
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    private static readonly XmlReaderSettings Strict = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
        IgnoreWhitespace = true,
    };

    // The reader gives each name as one object, so these need not hash the text.
    private readonly Dictionary<string, string> shortNames = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, bool> isStandard = new(ReferenceEqualityComparer.Instance);
    private readonly List<Property> properties = [];

    static RdfParser() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    public static void Read(string file, CimModel model)
    {
        if (NetworkFiles.Head(file).Length == 0)
        {
            throw Fault(file, null, "it is empty.");
        }

        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16, FileOptions.SequentialScan);
        try
        {
            using var xml = XmlReader.Create(stream, Strict);
            new RdfParser(xml, file, model).ReadDocument();
        }
        catch (XmlException error)
        {
            var cause = Position().Replace(error.Message, "");
            throw Fault(file, Math.Max(error.LineNumber, 1), cause.Contains("DTD", StringComparison.Ordinal)
                ? "it has a DOCTYPE. Entities are not resolved: write them out, and remove it."
                : $"the XML is damaged or cut short: {Quoted.Text(cause)}");
        }
    }

    /// <summary>Whether the file starts as sound XML of some other kind.</summary>
    public static bool HasOtherRoot(string file)
    {
        try
        {
            using var xml = XmlReader.Create(new StringReader(NetworkFiles.Head(file)), Strict);
            return xml.MoveToContent() == XmlNodeType.Element && xml.LocalName != "RDF";
        }
        catch (XmlException)
        {
            return false;
        }
    }

    /// <summary>One spelling for <c>#_ID</c>, <c>urn:uuid:ID</c> and <c>other.xml#_ID</c>.</summary>
    private static string Id(string text)
    {
        var id = text.AsSpan(text.LastIndexOf('#') + 1).Trim();
        id = id.StartsWith("urn:uuid:", StringComparison.OrdinalIgnoreCase) ? id[9..] : id;
        return Guid.TryParseExact(id.TrimStart('_'), "D", out var uuid) ? uuid.ToString() : id.ToString();
    }

    private static BadInputException Fault(string file, int? line, string cause) =>
        new([new InputFault(cause) { File = file, Line = line }]);

    [GeneratedRegex(@" Line \d+, position \d+\.$")]
    private static partial Regex Position();

    private void ReadDocument()
    {
        if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "RDF" || xml.NamespaceURI != Rdf)
        {
            throw Fault(file, Line, $"its root is {Quoted.Text(xml.Name)} in {Quoted.Text(xml.NamespaceURI)}, where CIM has rdf:RDF.");
        }

        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                ReadObject();
            }
        }
    }

    private void ReadObject()
    {
        var (kind, line, defined) = (xml.LocalName, Line, xml.GetAttribute("ID", Rdf));
        var id = defined ?? xml.GetAttribute("about", Rdf) ?? xml.GetAttribute("nodeID", Rdf);
        if (kind == "DifferenceModel")
        {
            throw Fault(file, line, "it is a DifferenceModel, which is not supported. Export the full model.");
        }

        if (xml.Prefix == "cim" && !IsStandard())
        {
            throw Fault(file, line, $"its namespace {Quoted.Text(xml.NamespaceURI)} is not one of CIM's.");
        }

        properties.Clear();
        while (xml.MoveToNextAttribute())
        {
            Add(IsStandard() ? ShortName() : null, xml.Value, line);
        }

        xml.MoveToElement();
        for (var isOpen = !xml.IsEmptyElement; isOpen && xml.Read() && xml.Depth > 1;)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "type", NamespaceURI: Rdf, IsEmptyElement: true })
            {
                kind = kind == "Description" ? Id(xml.GetAttribute("resource", Rdf) ?? kind) : kind;
            }
            else if (xml.NodeType == XmlNodeType.Element)
            {
                ReadProperty();
            }
        }

        if (model.Add(id is null
            ? $"{Path.GetFileName(file)}:{line}:{model.Count}" : Id(id), kind, defined is not null, (file, line), properties)
            is { } cause)
        {
            throw Fault(file, line, cause);
        }
    }

    /// <summary>A compound value, such as an address, is passed over.</summary>
    private void ReadProperty()
    {
        var (name, line) = (IsStandard() ? ShortName() : null, Line);
        var value = xml.HasAttributes && (xml.GetAttribute("resource", Rdf) ?? xml.GetAttribute("nodeID", Rdf)) is { } target
            ? Id(target) : null;
        var (text, more) = ("", default(StringBuilder));
        for (var isOpen = !xml.IsEmptyElement; isOpen && xml.Read() && xml.Depth > 2;)
        {
            if (xml.Depth > CimLimits.Depth)
            {
                throw Fault(file, Line, $"its elements are nested more than {CimLimits.Depth} deep, which is the limit.");
            }

            if (xml is { Depth: 3, NodeType: XmlNodeType.Text or XmlNodeType.CDATA })
            {
                (text, more) = text.Length == 0 ? (xml.Value, null) : (text, (more ?? new(text)).Append(xml.Value));
            }
        }

        Add(name, value ?? (more?.ToString() ?? text).Trim(), line);
    }

    private void Add(string? name, string value, int line)
    {
        if (name is not (null or "description"))
        {
            properties.Add(new(name, value, file, line));
        }

        if (properties.Count > CimLimits.Values)
        {
            throw Fault(file, line, $"the model has more than {CimLimits.Values} values, which is the limit.");
        }
    }

    /// <summary>A vendor's own attribute may have the name of a standard one and another meaning.</summary>
    private bool IsStandard()
    {
        var space = xml.NamespaceURI;
        return isStandard.TryGetValue(space, out var known) ? known : isStandard[space] =
            space.Contains("iec.ch/TC57", StringComparison.OrdinalIgnoreCase)
            || space.Contains("entsoe.eu", StringComparison.OrdinalIgnoreCase)
            || space.Contains("ucaiug.", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>
    /// Without its class, which changes between versions: <c>Terminal.connected</c> became <c>ACDCTerminal.connected</c>.
    /// </summary>
    private string ShortName()
    {
        var name = xml.LocalName;
        return shortNames.TryGetValue(name, out var known) ? known : shortNames[name] = name[(name.LastIndexOf('.') + 1)..];
    }
}
