namespace Mslp.Tables.Sources;

/// <summary>The rows of a file, one at a time, as text. A file that cannot be read throws <see cref="InvalidDataException"/>.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>Where the current row starts, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>What separates the cells of a text file; 0 in other files.</summary>
    public char Delimiter { get; protected init; }

    /// <summary>The kind of file, in a few words.</summary>
    public abstract string Description { get; }

    public abstract bool Read();

    /// <summary>A cell of the current row, valid until the next call.</summary>
    public abstract ReadOnlySpan<char> Cell(int column);

    /// <summary>Whether the file stores the cell as a number, so that its text has a decimal point whatever the other cells have.</summary>
    public virtual bool IsNumber(int column) => false;

    /// <summary>A cell that the file stores as a floating-point number, which spares the way through its text.</summary>
    public virtual double? Number(int column) => null;

    /// <summary>A cell that is known to hold a time, a date or a time of day, which a workbook may keep as a bare number.</summary>
    public virtual ReadOnlySpan<char> TimeCell(int column) => Cell(column);

    /// <summary>Whether a column's times are given as UTC although the file does not say that they are.</summary>
    public virtual bool IsUtcAssumed(int column) => false;

    /// <summary>Throws if a cell, which then starts with <c>=</c>, is a formula whose result the file lacks.</summary>
    public virtual void RefuseFormula(int column)
    {
    }

    public abstract void Dispose();
}
