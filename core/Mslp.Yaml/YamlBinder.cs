using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;

namespace Mslp.Yaml;

/// <summary>Fills settings records from YAML. It adds every fault to a list and goes on: a faulty or empty key keeps its default.</summary>
internal sealed class YamlBinder(ICollection<InputFault> faults)
{
    /// <summary>The folder that no <see cref="PathSettingAttribute"/> may leave. When it is set, paths of code are refused.</summary>
    public string? ConfineTo { get; init; }

    /// <param name="section">The keys above the value, such as <c>stages</c>, for messages; empty at the top.</param>
    public T Bind<T>(YamlValue value, string section = "")
        where T : class => (T)Bind(value, typeof(T), section);

    /// <summary>Binds a map, or a null scalar for all the defaults, to a record that has a constructor without parameters.</summary>
    public object Bind(YamlValue value, Type record, string section = "")
    {
        var settings = Activator.CreateInstance(record, nonPublic: true)!;
        var keys = SettingKey.AllOf(record);
        var entries = value switch
        {
            YamlMap map => map.Entries,
            YamlScalar { IsNull: true } => [],
            _ when keys.FirstOrDefault(key => key.IsShorthand) is { } key => [new YamlEntry(key.Name, value.Place, value)],
            _ => default,
        };
        if (entries.IsDefault)
        {
            Refuse(value, section == "" ? "the file" : section, "a section of \"key: value\" lines");
            return settings;
        }

        var prefix = section == "" ? "" : section + ".";
        foreach (var entry in entries)
        {
            if (keys.FirstOrDefault(key => key.Name == entry.Key) is not { } key)
            {
                var hint = keys.IsEmpty ? " It takes no settings." : NearestName.Hint(entry.Key, keys.Select(known => known.Name));
                faults.Add(entry.Place.Fault($"unknown key {Quoted.Text(entry.Key)}{(section == "" ? "" : $" in {section}")}.{hint}"));
            }
            else if (entry.Value is not YamlScalar { IsNull: true })
            {
                Set(settings, key, entry.Value, value is YamlMap ? prefix + key.Name : section);
            }
        }

        foreach (var key in keys.Where(key => key.IsRequired
            && !entries.Any(e => e.Key == key.Name && e.Value is not YamlScalar { IsNull: true })))
        {
            faults.Add(value.Place.Fault($"the key \"{prefix}{key.Name}\" is missing. {key.Description}".TrimEnd()));
        }

        return settings;
    }

    private void Set(object settings, SettingKey key, YamlValue value, string name)
    {
        try
        {
            if (Convert(value, key.Property.PropertyType, key, name) is { } bound)
            {
                key.Property.SetValue(settings, bound);
            }
        }
        catch (TargetInvocationException refusal)
        {
            faults.Add(value.Place.Fault($"{name} is {value.Describe()}: {refusal.InnerException?.Message}"));
        }
    }

    private object? Convert(YamlValue value, Type type, SettingKey key, string name)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return type.IsInstanceOfType(value) ? value
            : YamlScalars.Takes(type) ? Scalar(value, type, key, name)
            : SettingKey.ItemOf(type) is { } item ? List(value, type, item, key, name)
            : SettingKey.ValueOf(type) is { } mapped ? Map(value, type, mapped, key, name)
            : type is { IsClass: true, IsAbstract: false } && type.GetConstructor(Type.EmptyTypes) is not null ? Bind(value, type, name)
            : Fail(value, $"{name} cannot be set: settings of the type {type.Name} are not supported.");
    }

    private object? Scalar(YamlValue value, Type type, SettingKey key, string name)
    {
        if (value is not YamlScalar { IsNull: false } scalar || YamlScalars.Parse(scalar.Text, type) is not { } parsed)
        {
            var hint = type.IsEnum && value is YamlScalar text
                ? NearestName.Hint(text.Text, Enum.GetNames(type).Select(SettingKey.Kebab)) : "";
            return Refuse(value, name, YamlScalars.Expected(type), hint);
        }

        if (key.Range is { } range && parsed is not (string or bool) && Outside(range, parsed) is { } expected)
        {
            return Refuse(value, name, expected);
        }

        return key.Path is { } path && parsed is string written ? Resolve(written, path, value, name) : parsed;
    }

    /// <summary>Compares as doubles, since the attribute's own test rounds a value to the type of its bounds.</summary>
    private static string? Outside(RangeAttribute range, object value)
    {
        var (number, least, most) = (Number(value), Number(range.Minimum), Number(range.Maximum));
        if ((range.MinimumIsExclusive ? number > least : number >= least) && (range.MaximumIsExclusive ? number < most : number <= most))
        {
            return null;
        }

        var above = FormattableString.Invariant($"{(range.MinimumIsExclusive ? "above" : "at least")} {least}");
        var below = FormattableString.Invariant($"{(range.MaximumIsExclusive ? "below" : "at most")} {most}");
        return most >= int.MaxValue ? above : least <= int.MinValue ? below : $"{above} and {below}";

        static double Number(object value) => System.Convert.ToDouble(value, CultureInfo.InvariantCulture);
    }

    private object? Resolve(string written, PathSettingAttribute setting, YamlValue value, string name)
    {
        if (written == "")
        {
            return written;
        }

        if (ConfineTo is not null && setting.IsCode)
        {
            return Fail(value, $"{name} names code to load, which an uploaded file may not do.");
        }

        if (written.Contains('\0', StringComparison.Ordinal))
        {
            return Refuse(value, name, "a path");
        }

        var path = Path.GetFullPath(written.Replace('\\', '/'), value.Place.Folder ?? ConfineTo ?? Directory.GetCurrentDirectory());
        return ConfineTo is null || Confinement.Holds(ConfineTo, path) ? path : Refuse(value, name, "a path inside the case's folder");
    }

    private object? List(YamlValue value, Type type, Type item, SettingKey key, string name)
    {
        var bound = (value is YamlList list ? list.Items : [value]).Select(one => Convert(one, item, key, name)).ToArray();
        if (bound.Contains(null))
        {
            return null;
        }

        var array = Array.CreateInstance(item, bound.Length);
        Array.Copy(bound, array, bound.Length);
        return type.IsInstanceOfType(array) ? array
            : type.IsValueType ? Generic(nameof(ToImmutableArray), item).Invoke(null, [array])
            : Activator.CreateInstance(typeof(List<>).MakeGenericType(item), [array]);
    }

    private object? Map(YamlValue value, Type type, Type mapped, SettingKey key, string name)
    {
        if (value is not YamlMap map)
        {
            return Refuse(value, name, "a section of \"key: value\" lines");
        }

        var bound = (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), mapped))!;
        foreach (var entry in map.Entries)
        {
            if (Convert(entry.Value, mapped, key, $"{name}.{entry.Key}") is { } one)
            {
                bound[entry.Key] = one;
            }
        }

        return type.IsInstanceOfType(bound) ? bound : Generic(nameof(ToImmutableDictionary), mapped).Invoke(null, [bound]);
    }

    private static MethodInfo Generic(string method, Type item) =>
        typeof(YamlBinder).GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!.MakeGenericMethod(item);

    private static ImmutableArray<T> ToImmutableArray<T>(T[] items) => [.. items];

    private static ImmutableDictionary<string, T> ToImmutableDictionary<T>(Dictionary<string, T> map) => map.ToImmutableDictionary();

    private object? Refuse(YamlValue value, string name, string expected, string hint = "") =>
        Fail(value, $"{name} is {value.Describe()}, but must be {expected}.{hint}");

    private object? Fail(YamlValue value, string message)
    {
        faults.Add(value.Place.Fault(message));
        return null;
    }
}
