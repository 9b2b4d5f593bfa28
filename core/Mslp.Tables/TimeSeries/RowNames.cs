namespace Mslp.Tables.TimeSeries;

/// <summary>Looks up the name in each row without making a string of it, and reports each unknown name once.</summary>
internal sealed class RowNames(Table table, SeriesSchema schema, TableFormat settings, UnlistedNames? unlisted)
{
    public const int Unknown = -1;

    private const int MostRemembered = 1_000_000;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> seen =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private int skipped;
    private int refused;
    private bool isShadowTold;

    public int Find(ReadOnlySpan<char> text) => seen.TryGetValue(text, out var index) ? index : Learn(text.ToString());

    public string Description => skipped == 0 ? "" : $"{Wording.Count(skipped, "unknown name")} passed over";

    private int Learn(string name)
    {
        var (noun, index) = (schema.Names.Noun, schema.Names.Find(name));
        if (name == "")
        {
            table.Fault($"the row names no {noun}.");
            return Unknown;
        }

        if (index is null && !settings.SkipUnknown && !schema.Names.IsAmbiguous(name))
        {
            index = unlisted?.Add(name, table.At(table.Line, ""));
        }
        else if (!isShadowTold && schema.Names.Shadowed(name) is { } doubt)
        {
            isShadowTold = true;
            table.Findings.Warn(table.At(table.Line, doubt));
        }

        if (index is null && (schema.Names.IsAmbiguous(name) || !(settings.SkipUnknown || schema.SkipsUnknown)))
        {
            // Finding the nearest name is slow, and wasted on a fault that is only counted.
            table.Fault($"rows are of {noun} {Quoted.Text(name)}, "
                + $"{(refused++ < Findings.MostShownPerFile ? schema.Names.Explain(name) : "")}");
        }
        else if (index is null && skipped++ < 20 && !settings.SkipUnknown)
        {
            table.Findings.Warn(table.At(table.Line, $"rows are not used of {noun} {Quoted.Text(name)}, {schema.Names.Explain(name)}"));
        }

        if (seen.Dictionary.Count < MostRemembered)
        {
            seen.Dictionary[name] = index ?? Unknown;
        }

        return index ?? Unknown;
    }
}
