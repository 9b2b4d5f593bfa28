using System.CommandLine;
using System.Globalization;
using static System.FormattableString;

namespace Mslp.Cli;

/// <summary>An option that takes a number within bounds, with a decimal point under any locale.</summary>
internal static class NumberOption
{
    public static Option<T> Number<T>(string name, T usual, T least, T most, string description)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = "N",
            DefaultValueFactory = _ => usual,
            CustomParser = given =>
            {
                var text = given.Tokens[^1].Value;
                if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    || !(value >= least && value <= most))
                {
                    given.AddError(
                        Invariant($"{name} is \"{text}\", but must be a {(usual is int ? "whole " : "")}number from {least} to {most}."));
                }

                return value;
            },
        };
}
