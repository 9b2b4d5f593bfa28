using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mslp.Yaml;

/// <summary>Reads one YAML document into located values, within limits. Faults are thrown as <see cref="BadInputException"/>.</summary>
internal sealed class YamlLoader
{
    public const int MostBytes = 1 << 20;
    public const int DeepestNesting = 32;
    public const int MostValues = 200_000;

    private readonly Parser parser;
    private readonly YamlPlace origin;
    private readonly Dictionary<AnchorName, (YamlValue Value, int Size, int Depth)> anchors = [];
    private readonly List<InputFault> faults = [];
    private int values;
    private int deepest;

    private YamlLoader(string text, YamlPlace origin) => (parser, this.origin) = (new Parser(new StringReader(text)), origin);

    /// <summary>Reads a file. An empty one gives a null scalar.</summary>
    /// <param name="shownAs">The name for messages, if not the path.</param>
    public static YamlValue Load(string path, string? shownAs = null)
    {
        var place = new YamlPlace(shownAs ?? path, null, null);
        try
        {
            using var stream = File.OpenRead(path);
            var bytes = new byte[(stream.CanSeek && stream.Length > 0 ? Math.Min(stream.Length, MostBytes) : MostBytes) + 1];
            var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return count > MostBytes
                ? throw new BadInputException([place.Fault("the file is larger than 1 MB, the limit for YAML.")])
                : Parse(TextEncodings.Decode(bytes.AsSpan(0, count)), place.File, Path.GetDirectoryName(Path.GetFullPath(path)));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var missing = fault is FileNotFoundException or DirectoryNotFoundException;
            throw new BadInputException([place.Fault(missing ? "there is no such file." : $"the file cannot be read: {fault.Message}")]);
        }
    }

    /// <param name="file">The name for messages.</param>
    /// <param name="folder">What relative paths in the text are relative to.</param>
    public static YamlValue Parse(string text, string? file = null, string? folder = null)
    {
        var loader = new YamlLoader(text, new YamlPlace(file, 1, folder));
        try
        {
            var value = text.Length > MostBytes ? throw loader.Stop(loader.origin, "the text is longer than 1 MB.") : loader.Document();
            return loader.faults.Count == 0 ? value : throw new BadInputException([.. loader.faults]);
        }
        catch (YamlException fault)
        {
            var line = text.Split('\n').ElementAtOrDefault((int)fault.Start.Line - 1) ?? "";
            var hint = line.Contains('\t', StringComparison.Ordinal) ? " Indent with spaces, not tabs."
                : line.Contains('\\', StringComparison.Ordinal) ? " Put a path with backslashes in single quotes."
                : text.Contains('\u00A0', StringComparison.Ordinal) ? " The file has a non-breaking space: type a plain one."
                : line.Contains('*', StringComparison.Ordinal) ? " Put a pattern with * in quotes."
                : "";
            throw loader.Stop(loader.PlaceOf(fault.Start), $"this is not valid YAML: {fault.Message}{hint}");
        }
        catch (Exception fault) when (
            fault is InvalidOperationException or ArgumentException or IndexOutOfRangeException or FormatException)
        {
            // YamlDotNet's scanner throws these for some broken texts.
            throw loader.Stop(loader.PlaceOf(loader.parser.Current?.End ?? Mark.Empty), "this is not valid YAML from about here on.");
        }
    }

    private YamlValue Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            return new YamlScalar(origin, "") { IsNull = true };
        }

        var value = Value(0);
        parser.Consume<DocumentEnd>();
        while (parser.TryConsume<DocumentStart>(out var second))
        {
            if (Value(0) is not YamlScalar { IsNull: true })
            {
                throw Stop(PlaceOf(second.Start), "a second document starts here, and only one is expected. Remove the \"---\".");
            }

            parser.Consume<DocumentEnd>();
        }

        return value;
    }

    private YamlValue Value(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value, out var anchored))
            {
                throw Stop(PlaceOf(alias.Start),
                    $"no anchor {Quoted.Text(alias.Value.Value)} comes before. Put a text that starts with * in quotes.");
            }

            Count(anchored.Size, depth + anchored.Depth, PlaceOf(alias.Start));
            return anchored.Value;
        }

        var start = parser.Consume<NodeEvent>();
        var (place, valuesBefore, deepestBefore) = (PlaceOf(start.Start), values, deepest);
        deepest = 0;
        Count(1, depth, place);
        YamlValue value = start switch
        {
            Scalar scalar => new YamlScalar(place, scalar.Value)
            {
                IsNull = scalar.Style == ScalarStyle.Plain && scalar.Value is "" or "~" or "null" or "Null" or "NULL",
            },
            SequenceStart => List(place, depth + 1),
            _ => Map(place, depth + 1),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (value, values - valuesBefore, deepest - depth);
        }

        deepest = Math.Max(deepest, deepestBefore);
        return value;
    }

    private YamlList List(YamlPlace place, int depth)
    {
        var items = ImmutableArray.CreateBuilder<YamlValue>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Value(depth));
        }

        return new YamlList(place, items.ToImmutable());
    }

    private YamlMap Map(YamlPlace place, int depth)
    {
        var entries = new OrderedDictionary<string, YamlEntry>(StringComparer.Ordinal);
        var merged = new List<YamlEntry>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Value(depth), Value(depth));
            if (key is not YamlScalar { Text: var name })
            {
                faults.Add(key.Place.Fault($"a key must be a name, not {key.Describe()}."));
            }
            else if (name == "<<" && (value is YamlList list ? list.Items : [value]) is var maps && maps.All(map => map is YamlMap))
            {
                merged.AddRange(maps.Cast<YamlMap>().SelectMany(map => map.Entries));
            }
            else if (!entries.TryAdd(name, new YamlEntry(name, key.Place, value)))
            {
                faults.Add(key.Place.Fault($"the key {Quoted.Text(name)} is given twice; it is also on line {entries[name].Place.Line}."));
            }
        }

        merged.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new YamlMap(place, [.. entries.Values]);
    }

    /// <summary>An alias counts as all that it stands for, so whatever walks the result is bounded too.</summary>
    private void Count(int more, int depth, YamlPlace place)
    {
        (values, deepest) = (values + more, Math.Max(deepest, depth));
        if (depth > DeepestNesting)
        {
            throw Stop(place, $"values are nested more than {DeepestNesting} deep, which is the limit.");
        }

        if (values > MostValues)
        {
            throw Stop(place, $"with its aliases written out, the document has more than {MostValues} values, which is the limit.");
        }
    }

    private YamlPlace PlaceOf(Mark mark) => origin with { Line = (int)Math.Max(1, mark.Line) };

    private BadInputException Stop(YamlPlace place, string message) => new([.. faults, place.Fault(message)]);
}
