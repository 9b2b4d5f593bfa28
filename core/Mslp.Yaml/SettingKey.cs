using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace Mslp.Yaml;

/// <summary>One key of a settings record, for binding, help and schemas.</summary>
internal sealed record SettingKey(string Name, PropertyInfo Property)
{
    public string Description => Property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    public RangeAttribute? Range => Property.GetCustomAttribute<RangeAttribute>();

    public PathSettingAttribute? Path => Property.GetCustomAttribute<PathSettingAttribute>();

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute)) || Property.IsDefined(typeof(RequiredAttribute));

    public bool IsShorthand => Property.IsDefined(typeof(ShorthandAttribute));

    /// <summary>The public properties that can be set, in the order that they are declared.</summary>
    public static ImmutableArray<SettingKey> AllOf(Type record) =>
    [
        .. record.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0)
            .Select(property => new SettingKey(Kebab(property.Name), property)),
    ];

    /// <summary><c>StepLimitKw</c> as <c>step-limit-kw</c>. Members of enums are spelled so too.</summary>
    public static string Kebab(string name)
    {
        var text = new StringBuilder();
        for (var i = 0; i < name.Length; i++)
        {
            var startsWord = i > 0 && char.IsUpper(name[i])
                && (!char.IsUpper(name[i - 1]) || (i + 1 < name.Length && char.IsLower(name[i + 1])));
            text.Append(startsWord ? "-" : "").Append(char.ToLowerInvariant(name[i]));
        }

        return text.ToString();
    }

    /// <summary>The type of a list's items; null when the type is no list. One item alone may stand for a list of it.</summary>
    public static Type? ItemOf(Type type) =>
        type.IsArray ? type.GetElementType()
        : type.IsGenericType && type.GetGenericArguments() is [var item]
            && (type.GetGenericTypeDefinition() == typeof(ImmutableArray<>) || type.IsAssignableFrom(typeof(List<>).MakeGenericType(item)))
                ? item
        : null;

    /// <summary>The type of a map's values; null when the type is no map with text keys.</summary>
    public static Type? ValueOf(Type type) =>
        type.IsGenericType && type.GetGenericArguments() is [var key, var value] && key == typeof(string)
            && (type.GetGenericTypeDefinition() == typeof(ImmutableDictionary<,>)
                || type.IsAssignableFrom(typeof(Dictionary<,>).MakeGenericType(key, value))) ? value : null;
}
