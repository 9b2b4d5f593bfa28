namespace Mslp.Formats.Tables.Sources;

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

    public abstract void Dispose();
}
