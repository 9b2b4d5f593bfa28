using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mslp.Plugins.Highs;

/// <summary>Native code trusts lengths and does not look for NaN, so both are checked before a program crosses over.</summary>
internal static class ProgramCheck
{
    public static void ThrowIfMisshapen(LinearProgram program)
    {
        var matrix = program.Matrix;
        var starts = matrix.ColumnStarts.Span;
        var (columns, rows) = (matrix.Columns, matrix.Rows);
        var fits = columns >= 0 && starts[0] == 0
            && program.Costs.Length == columns && program.ColumnLower.Length == columns && program.ColumnUpper.Length == columns
            && program.RowLower.Length == rows && program.RowUpper.Length == rows
            && starts[columns] <= matrix.Values.Length && starts[columns] <= matrix.RowIndices.Length;
        for (var column = 0; fits && column < columns; column++)
        {
            fits = starts[column] <= starts[column + 1];
        }

        if (!fits)
        {
            throw new ArgumentException(
                "The costs, bounds and matrix of the linear program do not fit each other in size.", nameof(program));
        }
    }

    public static bool HasOnlyNumbers(LinearProgram program) =>
        !HasNaN(program.Matrix.Values.Span[..program.Matrix.ColumnStarts.Span[^1]]) && !HasNaN(program.Costs.Span)
        && !HasNaN(program.ColumnLower.Span) && !HasNaN(program.ColumnUpper.Span)
        && !HasNaN(program.RowLower.Span) && !HasNaN(program.RowUpper.Span);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasNaN(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (var vector in vectors)
        {
            if (!Vector.EqualsAll(Vector.IsNaN(vector), Vector<double>.Zero))
            {
                return true;
            }
        }

        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            if (double.IsNaN(value))
            {
                return true;
            }
        }

        return false;
    }
}
