using System.Globalization;

namespace Mslp.Plugins.Dss.Syntax;

/// <summary>Numbers, and sums in reverse Polish notation such as <c>(0.4 3 sqrt /)</c>. Angles are in degrees.</summary>
internal static class InlineArithmetic
{
    public static bool TryNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    /// <summary>The one finite number that the words come to; null when they do not.</summary>
    public static double? Evaluate(IEnumerable<string> words)
    {
        var stack = new Stack<double>();
        foreach (var word in words.Select(word => word.ToLowerInvariant()))
        {
            if (TryNumber(word, out var number) || word == "pi")
            {
                stack.Push(word == "pi" ? Math.PI : number);
            }
            else if (!stack.TryPop(out var x))
            {
                return null;
            }
            else if (Unary(word, x) is { } result)
            {
                stack.Push(result);
            }
            else if (!stack.TryPop(out var y))
            {
                return null;
            }
            else if (word == "swap")
            {
                stack.Push(x);
                stack.Push(y);
            }
            else
            {
                stack.Push(Binary(word, y, x));
            }
        }

        return stack.Count == 1 && double.IsFinite(stack.Peek()) ? stack.Peek() : null;
    }

    private static double? Unary(string word, double x) => word switch
    {
        "sqrt" => Math.Sqrt(x),
        "sqr" => x * x,
        "inv" => 1 / x,
        "ln" => Math.Log(x),
        "log10" => Math.Log10(x),
        "exp" => Math.Exp(x),
        "sin" => Math.Sin(double.DegreesToRadians(x)),
        "cos" => Math.Cos(double.DegreesToRadians(x)),
        "tan" => Math.Tan(double.DegreesToRadians(x)),
        "asin" => double.RadiansToDegrees(Math.Asin(x)),
        "acos" => double.RadiansToDegrees(Math.Acos(x)),
        "atan" => double.RadiansToDegrees(Math.Atan(x)),
        _ => null,
    };

    private static double Binary(string word, double y, double x) => word switch
    {
        "+" => y + x,
        "-" => y - x,
        "*" => y * x,
        "/" => y / x,
        "^" => Math.Pow(y, x),
        "atan2" => double.RadiansToDegrees(Math.Atan2(y, x)),
        _ => double.NaN,
    };
}
