using System.Globalization;
using MathNet.Numerics.LinearAlgebra;

namespace Mslp.Plugins.Dss.Syntax;

/// <summary>The value of one property, which can be read as a number, a name or a list.</summary>
internal sealed class DssValue(string property, Token token, ModelReading reading)
{
    public string Property { get; } = property;

    public string Text { get; } = Substitute(token.Text, reading);

    public bool IsNamed => token.Name is not null;

    public static string Format(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The same value for a property that means the same.</summary>
    public DssValue As(string synonym) => new(synonym, token, reading);

    public DssFaultException Expected(string what) => new($"{Property} is {Quoted.Text(Text)}, but must be {what}.");

    public DssFaultException Unsupported(string what) =>
        new($"{Property}={Quoted.Text(Text)} asks for {what}, which would change the voltages and is not supported.");

    public double Number()
    {
        var number = InlineArithmetic.TryNumber(Text, out var plain) ? plain
            : token.IsQuoted || token.Text.StartsWith('@') ? InlineArithmetic.Evaluate(Split(Text).Select(item => item.Text))
            : null;
        return number ?? throw Expected("a number");
    }

    public double Positive() => Number() is > 0 and var number ? number : throw Expected("above 0");

    public double NotNegative() => Number() is >= 0 and var number ? number : throw Expected("0 or more");

    public double PowerFactor() => Number() is >= -1 and <= 1 and not 0 and var number ? number : throw Expected("from -1 to 1, and not 0");

    public int Integer(int least, int most) => Math.Round(Number()) is var number && number >= least && number <= most
        ? (int)number
        : throw Expected(FormattableString.Invariant($"a whole number from {least} to {most}"));

    public bool Flag() => char.ToLowerInvariant(Text.FirstOrDefault()) switch
    {
        'y' or 't' => true,
        'n' or 'f' => false,
        _ => throw Expected("yes or no"),
    };

    /// <summary>One of the words. As in OpenDSS, the first letter or two are enough when they tell the words apart.</summary>
    public string Choice(params string[] words)
    {
        var text = Text.Trim().ToLowerInvariant();
        string? Only(int letters) =>
            text.Length >= letters && Array.FindAll(words, word => word.StartsWith(text.AsSpan(0, letters))) is [var only] ? only : null;
        return words.Contains(text) ? text : Only(1) ?? Only(2) ?? throw Expected($"one of {string.Join(", ", words)}");
    }

    public bool IsDelta() => Choice("wye", "delta", "y", "ln", "ll") is "delta" or "ll";

    /// <summary>Metres in the unit of length; null for <c>none</c>.</summary>
    public double? Unit() => Choice("none", "mi", "kft", "km", "m", "ft", "in", "cm", "mm", "meter") switch
    {
        "mi" => 1609.344,
        "kft" => 304.8,
        "km" => 1000,
        "m" or "meter" => 1,
        "ft" => 0.3048,
        "in" => 0.0254,
        "cm" => 0.01,
        "mm" => 0.001,
        _ => null,
    };

    /// <summary>A name in lower case.</summary>
    public string Name()
    {
        var name = Text.Trim().ToLowerInvariant();
        return name.Length is 0 or > DssLimits.NameLength || name.Any(char.IsControl) || name[0] == '@'
            ? throw Expected(
                name.StartsWith('@') ? "a variable that var has set" : $"a name of 1 to {DssLimits.NameLength} printable characters")
            : name;
    }

    public BusWiring Bus() => BusWiring.Parse(Name()) ?? throw Expected("a bus and its conductors' numbers, such as b1.1.2.3");

    /// <summary>Reads each item of a list.</summary>
    public List<T> List<T>(Converter<DssValue, T> read) => Split(Text).ConvertAll(read);

    /// <summary>A list of numbers, written out or in a file.</summary>
    public List<double> Numbers() => NumberFiles.TryRead(Text, reading) ?? Split(Text.Replace('|', ' ')).ConvertAll(item => item.Number());

    public Complex Complex() =>
        Numbers() is [var real, var imaginary] ? new Complex(real, imaginary) : throw Expected("two numbers, [R, X]");

    /// <summary>A symmetric matrix, from whole rows or from its lower triangle.</summary>
    public Matrix<Complex> Matrix(int order)
    {
        var rows = Text.Split('|').Select(row => Split(row).ConvertAll(item => item.Number())).ToList();
        if (rows is [var flat] && order > 1 && (flat.Count == order * order || flat.Count == order * (order + 1) / 2))
        {
            var isWhole = flat.Count == order * order;
            rows = [.. Enumerable.Range(0, order).Select(i => flat.GetRange(isWhole ? i * order : i * (i + 1) / 2, i + 1))];
        }

        var isShort = rows.Count < order || rows.Take(order).Where((row, i) => row.Count <= i).Any();
        if (rows.Take(order).Any(row => row.Count > order) || (isShort && Property != "cmatrix"))
        {
            throw Expected(
                $"a matrix for {order} phase{(order == 1 ? "" : "s")}, with | between its rows; give the number of phases first");
        }

        if ((isShort || rows.Skip(order).Any(row => row.Count > 0)) && rows.Any(row => row.Any(entry => entry != 0)))
        {
            reading.Warn(
                Property, "does not have one row for each phase: as in OpenDSS, extra rows are dropped and missing entries are 0.");
        }

        var matrix = Matrix<Complex>.Build.Dense(order, order);
        for (var i = 0; i < Math.Min(order, rows.Count); i++)
        {
            for (var j = 0; j < rows[i].Count; j++)
            {
                matrix[i, j] = matrix[j, i] = rows[i][j];
            }
        }

        return matrix;
    }

    private static string Substitute(string text, ModelReading reading)
    {
        if (!text.StartsWith('@'))
        {
            return text;
        }

        // A variable may stand for a bus and be followed by its conductors.
        var end = text.IndexOf('.') is >= 0 and var dot ? dot : text.Length;
        if (!reading.Variables.TryGetValue(text[..end], out var value))
        {
            return text;
        }

        reading.CountValues(value.Length);
        return value + text[end..];
    }

    private List<DssValue> Split(string text)
    {
        var items = Tokeniser.Split(text);
        reading.CountValues(items.Count);
        return items.ConvertAll(
            item => item.Name is null ? new DssValue(Property, item, reading) : throw Expected("a list that ends with its bracket"));
    }
}
