using System.Runtime.CompilerServices;

namespace Mslp.Tables.Cells;

/// <summary>The numbers of one file. Its decimal mark is settled by the first number that can be read in one way only.</summary>
/// <param name="columns">All the columns that hold numbers.</param>
/// <param name="usual">The mark that this kind of file has when its numbers do not tell.</param>
internal sealed class TableNumbers(Table table, TableFormat settings, int[] columns, DecimalMark usual)
{
    /// <summary>No meter reads this much in any unit: it is a filler or a broken cell.</summary>
    private const double Largest = 1e12;

    /// <summary>So many rows of points between commas, and no sign of another form, need no second reading of the whole file.</summary>
    private const int ConvincingRows = 10_000;

    private readonly double[] fillers =
        [.. settings.Missing.Select(text => NumberText.TryParse(text, '.', out var filler) ? filler : double.NaN)];

    private char mark = settings.Decimal switch { DecimalMark.Point => '.', DecimalMark.Comma => ',', _ => default };

    private InputFault? firstError;
    private int errors;

    public string Description => mark switch { '.' => "decimal points", ',' => "decimal commas", _ => "" };

    /// <summary>A cell of the current row; NaN when it is missing, or is faulty and has been reported.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(int column)
    {
        if (table.Number(column) is { } stored && Math.Abs(stored) < Largest && fillers.Length == 0)
        {
            return stored;
        }

        var text = table[column];
        if (text.IsEmpty)
        {
            return double.NaN;
        }

        var isStored = table.IsNumber(column);
        if (mark == default && !isStored && text.ContainsAny('.', ','))
        {
            Settle(text.ToString());
        }

        var isNumber = NumberText.TryParse(text, isStored || mark == default ? '.' : mark, out var value);
        return isNumber && fillers.Length > 0 && fillers.Contains(value) ? double.NaN
            : isNumber && Math.Abs(value) < Largest ? value
            : Refuse(text.ToString(), column, isNumber);
    }

    /// <summary>Says how many values were lost to errors of calculation.</summary>
    public void WarnOfErrors()
    {
        if (firstError is not null)
        {
            table.Findings.Warn(firstError with
            {
                Message = $"{firstError.Message}, an error of calculation ({Wording.Count(errors, "such cell")}). It is taken as missing.",
            });
        }
    }

    private double Refuse(string text, int column, bool isNumber)
    {
        if (NumberText.IsBlank(text) || settings.Missing.Contains(text, StringComparer.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        if (NumberText.IsError(text))
        {
            errors++;
            firstError ??= table.At(table.Line, $"{Quoted.Text(table.Header[column])} is {Quoted.Text(text)}");
        }
        else
        {
            const string Remedy = "If it stands for no value, add it to the table's \"missing\".";
            var cause = isNumber ? $"which no meter can have read. {Remedy}"
                : Evidence(text) != default ? $"but the file's other numbers have {Description}."
                : $"which is not a number. {Remedy}";
            table.Fault($"{Quoted.Text(table.Header[column])} is {Quoted.Text(text)}, {cause}");
        }

        return double.NaN;
    }

    /// <summary>The mark that alone makes a number of the text, if one does.</summary>
    private static char Evidence(ReadOnlySpan<char> text) =>
        (NumberText.TryParse(text, '.', out _), NumberText.TryParse(text, ',', out _)) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => default,
        };

    private void Settle(string text)
    {
        if (!NumberText.TryParse(text, '.', out _) && !NumberText.TryParse(text, ',', out _))
        {
            return;
        }

        // One slip in the first number must not turn all the others into faults, so a few numbers vote.
        var (points, commas, hasWhole, marks) = (0, 0, false, new HashSet<char>());
        using var ahead = table.Again();
        bool IsPlain() => ahead.RowCount >= ConvincingRows && table.Delimiter == ',' && usual != DecimalMark.Comma
            && commas == 0 && !marks.Contains(',');
        while (points + commas < 25 && !IsPlain() && ahead.Next())
        {
            foreach (var column in columns.Where(column => !ahead.IsNumber(column)))
            {
                var cell = ahead[column];
                var evidence = Evidence(cell);
                (points, commas) = (points + (evidence == '.' ? 1 : 0), commas + (evidence == ',' ? 1 : 0));
                if (NumberText.TryParse(cell, '.', out var value) && value != 0)
                {
                    var first = cell.IndexOfAny('.', ',');
                    hasWhole |= first < 0;
                    if (first >= 0)
                    {
                        marks.Add(cell[first]);
                    }
                }
            }
        }

        // Otherwise every mark is followed by three digits. Were it a thousands mark, some number would be too small to have one.
        var own = text.Contains(',', StringComparison.Ordinal) ? ',' : '.';
        var isDecimal = marks.Count <= 1 && (!hasWhole || (own == '.' && table.Delimiter == ','));
        mark = points + commas > 0 ? (points >= commas ? '.' : ',')
            : usual != DecimalMark.Auto ? (usual == DecimalMark.Point ? '.' : ',')
            : isDecimal ? own
            : throw new InvalidDataException(
                $"{Quoted.Text(text)} may have a decimal mark or a thousands mark, and no number in the file tells which. "
                + "Set the table's \"decimal: point\" or \"decimal: comma\".");
    }
}
