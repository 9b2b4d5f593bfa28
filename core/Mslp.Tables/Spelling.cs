using System.Text;

namespace Mslp.Tables;

/// <summary>Makes names and headers comparable, whoever typed them.</summary>
internal static class Spelling
{
    /// <summary>A name in lower case. The dotted and dotless i of a Turkish spreadsheet's UPPER and LOWER are both an i.</summary>
    public static string Fold(string name)
    {
        name = name.Trim();
        return Ascii.IsValid(name) ? name.ToLowerInvariant()
            : Composed(name).Replace('İ', 'i').Replace('ı', 'i').ToLowerInvariant();
    }

    /// <summary>A header's runs of letters and digits, folded: <c>P1 [kW]</c> is <c>p1</c> and <c>kw</c>.</summary>
    public static string[] Words(string header) =>
        string.Concat(Fold(header).Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A header without case, spaces and marks: <c>Fed by</c> and <c>fed_by</c> are both <c>fedby</c>.</summary>
    public static string Key(string header) => string.Concat(Words(header));

    /// <summary>A Mac may store a letter and its accent apart.</summary>
    private static string Composed(string name)
    {
        try
        {
            return name.Normalize();
        }
        catch (ArgumentException)
        {
            // It is not valid Unicode, and will match nothing.
            return name;
        }
    }
}
