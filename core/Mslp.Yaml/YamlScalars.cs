using System.Globalization;

namespace Mslp.Yaml;

/// <summary>Turns a scalar's text into a setting's type, whatever the locale.</summary>
internal static class YamlScalars
{
    public static bool Takes(Type type) => type == typeof(string) || type == typeof(decimal) || type.IsPrimitive || type.IsEnum;

    /// <summary>The value, or null when the text is not one.</summary>
    public static object? Parse(string text, Type type)
    {
        if (type == typeof(string))
        {
            return text;
        }

        text = text.Trim();
        if (type.IsEnum)
        {
            var name = Enum.GetNames(type).FirstOrDefault(name => SettingKey.Kebab(name).Equals(text, StringComparison.OrdinalIgnoreCase));
            return name is null ? null : Enum.Parse(type, name);
        }

        if (type == typeof(bool))
        {
            return text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => true,
                "false" or "no" or "off" => false,
                _ => null,
            };
        }

        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number)
            || (IsWhole(type) && !double.IsInteger(number)))
        {
            return null;
        }

        try
        {
            var exact = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole) ? (object)whole : number;
            var value = Convert.ChangeType(exact, type, CultureInfo.InvariantCulture);
            return value is float single && !float.IsFinite(single) ? null : value;
        }
        catch (Exception tooLarge) when (tooLarge is OverflowException or InvalidCastException)
        {
            return null;
        }
    }

    /// <summary>What a message says was expected.</summary>
    public static string Expected(Type type) =>
        type == typeof(string) ? "a text"
        : type == typeof(bool) ? "true or false"
        : type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type).Select(SettingKey.Kebab))}"
        : IsWhole(type) ? "a whole number"
        : "a number with a decimal point";

    private static bool IsWhole(Type type) => type != typeof(double) && type != typeof(float) && type != typeof(decimal);
}
