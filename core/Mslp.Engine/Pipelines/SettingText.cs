using System.Collections;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Mslp.Yaml;

namespace Mslp.Engine.Pipelines;

/// <summary>Writes settings as one line of YAML that binds to the same values.</summary>
internal static class SettingText
{
    private const int DeepestNesting = 16;

    /// <summary>Each of a record's settings as <c>key: value</c>.</summary>
    public static IEnumerable<string> Pairs(object settings, int depth = 0) =>
        SettingKey.AllOf(settings.GetType()).Select(key => $"{key.Name}: {Of(key.Property.GetValue(settings), depth + 1)}");

    /// <summary>
    /// A value that no file can give, such as infinity, is a default. It is written as <c>null</c>, which keeps the default.
    /// </summary>
    public static string Of(object? value, int depth = 0) => value switch
    {
        _ when value is null || depth > DeepestNesting || IsUnsetArray(value) => "null",
        string text => Quote(text),
        bool flag => flag ? "true" : "false",
        Enum member => SettingKey.Kebab(member.ToString()),
        double number when !double.IsFinite(number) => "null",
        float number when !float.IsFinite(number) => "null",
        IFormattable number when YamlScalars.Takes(value.GetType()) => number.ToString(null, CultureInfo.InvariantCulture),
        IDictionary map => Braces(
            map.Keys.Cast<object>().Select(key => $"{Of(key, depth + 1)}: {Of(map[key], depth + 1)}").Order(StringComparer.Ordinal)),
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(item => Of(item, depth + 1)))}]",
        ValueType => "null",
        _ => value.GetType().GetConstructor(Type.EmptyTypes) is null ? "null" : Braces(Pairs(value, depth)),
    };

    /// <summary>Whether it is an immutable array without an initialiser, which cannot be enumerated.</summary>
    public static bool IsUnsetArray(object value) =>
        value is ValueType and IEnumerable && value.GetType().GetProperty(nameof(ImmutableArray<>.IsDefault))?.GetValue(value) is true;

    private static string Braces(IEnumerable<string> pairs) => $"{{{string.Join(", ", pairs)}}}";

    private static string Quote(string text)
    {
        var isWord = text.Length > 0 && char.IsAsciiLetter(text[0])
            && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.');
        return isWord && text.ToLowerInvariant() is not ("null" or "true" or "false" or "yes" or "no" or "on" or "off") ? text
            : !text.Any(c => char.IsControl(c) || c is '\u2028' or '\u2029') ? $"'{text.Replace("'", "''", StringComparison.Ordinal)}'"
            : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
    }
}
