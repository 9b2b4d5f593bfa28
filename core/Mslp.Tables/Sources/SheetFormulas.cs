using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Mslp.Tables.Sources;

/// <summary>
/// What the workbook library does not tell of an xlsx sheet: it gives an error and a formula without a result as empty cells.
/// </summary>
internal sealed class SheetFormulas
{
    /// <summary>The text of a formula that was never computed.</summary>
    public const string NotComputed = "=…";

    private readonly Dictionary<(int Line, int Column), string> texts = [];

    /// <summary>Whether the workbook counts its days from 1904, as old Macs did.</summary>
    public bool Is1904 { get; private init; }

    public static SheetFormulas Read(Stream stream, string sheet)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var book = Elements("xl/workbook.xml");
        var id = book["sheet"].FirstOrDefault(one => one.Attribute("name")?.Value == sheet)?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
        var target = Elements("xl/_rels/workbook.xml.rels")["Relationship"].FirstOrDefault(one => one.Attribute("Id")?.Value == id)
            ?.Attribute("Target")?.Value ?? "";
        var formulas = new SheetFormulas { Is1904 = IsSet("workbookPr", "date1904") };
        using var cells = Open(target.StartsWith('/') ? target[1..] : "xl/" + target);
        if (cells is not null)
        {
            formulas.Scan(cells, awaitsComputing: IsSet("calcPr", "fullCalcOnLoad"));
        }

        return formulas;

        bool IsSet(string element, string attribute) => book[element].Any(one => one.Attribute(attribute)?.Value is "1" or "true");

        ILookup<string, XElement> Elements(string name)
        {
            using var xml = Open(name);
            return (xml is null ? [] : XDocument.Load(xml).Descendants()).ToLookup(element => element.Name.LocalName);
        }

        XmlReader? Open(string name) =>
            archive.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase))
                is { } found ? XmlReader.Create(found.Open(), new XmlReaderSettings { CloseInput = true }) : null;
    }

    /// <summary>An error such as <c>#DIV/0!</c>, or <see cref="NotComputed"/>; null for any other cell.</summary>
    public string? TextAt(int line, int column) => texts.Count == 0 ? null : texts.GetValueOrDefault((line, column));

    /// <param name="awaitsComputing">Whether the writer asks for all to be computed on opening, as one does that cannot compute.</param>
    private void Scan(XmlReader xml, bool awaitsComputing)
    {
        var (line, column) = (0, -1);
        var zeros = new List<(int Line, int Column)>();
        var computedColumns = new HashSet<int>();
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                (line, column) = (int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out var own) ? own : line + 1, -1);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } place
                    ? place.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => (sum * 26) + (letter & 31)) - 1 : column + 1;
                var type = xml.GetAttribute("t");
                var (isFormula, value) = ReadCell(xml);
                if (type == "e" || (isFormula && (value is null || (value == "" && type != "str"))))
                {
                    texts[(line, column)] = type == "e" ? value ?? "#VALUE!" : NotComputed;
                }
                else if (isFormula && value == "0" && awaitsComputing)
                {
                    zeros.Add((line, column));
                }
                else if (isFormula)
                {
                    computedColumns.Add(column);
                }
            }
        }

        // XlsxWriter stores 0 as the result of every formula whose result it is not told.
        foreach (var cell in zeros.Where(cell => !computedColumns.Contains(cell.Column)))
        {
            texts[cell] = NotComputed;
        }
    }

    private static (bool IsFormula, string? Value) ReadCell(XmlReader xml)
    {
        var (isFormula, value, child, depth) = (false, (string?)null, "", xml.Depth);
        for (var isOpen = !xml.IsEmptyElement; isOpen && xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                child = xml.LocalName;
                (isFormula, value) = (isFormula || child == "f", child is "v" or "t" ? "" : value);
            }
            else if (xml.NodeType == XmlNodeType.Text && child is "v" or "t")
            {
                value = xml.Value;
            }
        }

        return (isFormula, value);
    }
}
