using System.Globalization;
using System.Text.Json.Nodes;
using Mslp.Formats.Yaml;

namespace Mslp.Engine.Pipelines;

/// <summary>Describes settings records in JSON Schema (draft 7), by the same rules that bind them.</summary>
internal static class SettingsSchema
{
    /// <param name="enclosing">The records that it lies in, since a record may hold its own kind.</param>
    public static JsonObject OfRecord(Type record, params ImmutableArray<Type> enclosing)
    {
        var defaults = Activator.CreateInstance(record, nonPublic: true)!;
        var keys = SettingKey.AllOf(record);
        var properties = new JsonObject();
        foreach (var key in keys)
        {
            var usual = key.Property.GetValue(defaults);
            var schema = Of(key.Property.PropertyType, key, enclosing.Add(record));
            if (usual is null && !key.IsRequired && schema["type"] is JsonValue kind)
            {
                schema["type"] = new JsonArray(kind.DeepClone(), "null");
                (schema["enum"] as JsonArray)?.Add(null);
            }

            if (key.Description != "")
            {
                schema.Insert(0, "description", key.Description);
            }

            if (!key.IsRequired && Default(usual) is { } value)
            {
                schema["default"] = value;
            }

            properties[key.Name] = schema;
        }

        var section = new JsonObject { ["type"] = "object", ["properties"] = properties, ["additionalProperties"] = false };
        if (keys.Any(key => key.IsRequired))
        {
            section["required"] = Texts(keys.Where(key => key.IsRequired).Select(key => key.Name));
        }

        return section;
    }

    public static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    public static JsonObject AnyOf(params JsonNode[] choices) => new() { ["anyOf"] = new JsonArray(choices) };

    private static JsonObject Of(Type type, SettingKey key, ImmutableArray<Type> enclosing)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (YamlScalars.Takes(type))
        {
            return Scalar(type, key);
        }

        if (SettingKey.ItemOf(type) is { } item)
        {
            return AnyOf(Of(item, key, enclosing), new JsonObject { ["type"] = "array", ["items"] = Of(item, key, enclosing) });
        }

        if (SettingKey.ValueOf(type) is { } mapped)
        {
            return new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(mapped, key, enclosing) };
        }

        if (!type.IsClass || type.IsAbstract || type.GetConstructor(Type.EmptyTypes) is null || enclosing.Contains(type))
        {
            return [];
        }

        return SettingKey.AllOf(type).FirstOrDefault(inner => inner.IsShorthand) is { } bare
            ? AnyOf(Of(bare.Property.PropertyType, bare, enclosing.Add(type)), OfRecord(type, enclosing))
            : OfRecord(type, enclosing);
    }

    private static JsonObject Scalar(Type type, SettingKey key)
    {
        if (type.IsEnum)
        {
            return new JsonObject { ["type"] = "string", ["enum"] = Texts(Enum.GetNames(type).Select(SettingKey.Kebab)) };
        }

        var kind = Type.GetTypeCode(type) switch
        {
            TypeCode.String => "string",
            TypeCode.Boolean => "boolean",
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => "number",
            _ => "integer",
        };
        var schema = new JsonObject { ["type"] = kind };
        if (key.Range is { } range && kind is "number" or "integer")
        {
            Bound(range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum", range.Minimum);
            Bound(range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum", range.Maximum);
        }

        return schema;

        void Bound(string name, object limit)
        {
            if (Convert.ToDouble(limit, CultureInfo.InvariantCulture) is var value and > int.MinValue and < int.MaxValue)
            {
                schema[name] = value;
            }
        }
    }

    private static JsonNode? Default(object? value) => value switch
    {
        null or "" or char => null,
        string text => text,
        Enum => SettingText.Of(value),
        _ => YamlScalars.Takes(value.GetType()) ? JsonNode.Parse(SettingText.Of(value)) : null,
    };
}
