namespace Mslp.Results;

/// <summary>The columns of a result table: the time, then texts, numbers, and texts again.</summary>
/// <param name="Numbers">Each with its decimals, from 0 for a whole number to 6.</param>
internal sealed record RowLayout(string[] Names, (string Name, int Decimals)[] Numbers, params string[] Remarks)
{
    public string Header => string.Join(',', ["time", .. Names, .. Numbers.Select(number => number.Name), .. Remarks]);
}

/// <summary>Neighbouring cells of text, which many rows may repeat.</summary>
internal sealed class TextCells(params string[] texts)
{
    public string[] Texts => texts;

    public byte[] Csv { get; } = CsvWriter.Encode(texts);
}
