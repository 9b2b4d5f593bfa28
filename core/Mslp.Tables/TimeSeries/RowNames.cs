using System.Runtime.CompilerServices;

namespace Mslp.Tables.TimeSeries;

/// <summary>Looks up the name in each row without making a string of it, and reports each unknown name once.</summary>
internal sealed class RowNames(Table table, SeriesSchema schema, TableFormat settings, UnlistedNames? unlisted)
{
    public const int Unknown = -1;

    private const int MostRemembered = 1_000_000;

    private readonly Dictionary<string, Known>.AlternateLookup<ReadOnlySpan<char>> seen =
        new Dictionary<string, Known>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private Known last = new("", Unknown);
    private int skipped;
    private int refused;
    private bool isShadowTold;

    /// <summary>Rows mostly name the same things in the same order, so the name that followed the last one before is tried first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ReadOnlySpan<char> text)
    {
        if (last.Next is not { } known || !text.SequenceEqual(known.Text))
        {
            if (!seen.TryGetValue(text, out known))
            {
                return Learn(text.ToString());
            }

            last.Next = known;
        }

        return (last = known).Index;
    }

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
            seen.Dictionary[name] = new(name, index ?? Unknown);
        }

        return index ?? Unknown;
    }

    private sealed class Known(string text, int index)
    {
        public string Text => text;

        public int Index => index;

        public Known? Next { get; set; }
    }
}
