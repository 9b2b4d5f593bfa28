using System.Globalization;
using System.Text.Json.Nodes;
using Mslp.Yaml;

namespace Mslp.Engine.Pipelines;

/// <summary>Describes settings records in JSON Schema (draft 7), by the same rules that bind them.</summary>
internal sealed class SettingsSchema
{
    private readonly Dictionary<Type, string> names = [];

    /// <summary>The records that lie within others, for the root of the schema. Each is described once.</summary>
    public JsonObject Definitions { get; } = [];

    public JsonObject OfRecord(Type record)
    {
        var defaults = Activator.CreateInstance(record, nonPublic: true)!;
        var keys = SettingKey.AllOf(record);
        var properties = new JsonObject();
        foreach (var key in keys)
        {
            var usual = key.Property.GetValue(defaults);
            var schema = Of(key.Property.PropertyType, key);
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

    private JsonObject Of(Type type, SettingKey key)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (YamlScalars.Takes(type))
        {
            return Scalar(type, key);
        }

        if (SettingKey.ItemOf(type) is { } item)
        {
            return AnyOf(Of(item, key), new JsonObject { ["type"] = "array", ["items"] = Of(item, key) });
        }

        if (SettingKey.ValueOf(type) is { } mapped)
        {
            return new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(mapped, key) };
        }

        // Draft 7 ignores whatever stands beside a reference, such as a description.
        return type is { IsClass: true, IsAbstract: false } && type.GetConstructor(Type.EmptyTypes) is not null
            ? AnyOf(new JsonObject { ["$ref"] = $"#/definitions/{Define(type)}" }, new JsonObject { ["type"] = "null" })
            : [];
    }

    private string Define(Type record)
    {
        if (!names.TryGetValue(record, out var name))
        {
            // Two plugins may each have a record of one name.
            name = string.Concat(record.Name.Where(char.IsAsciiLetterOrDigit));
            names[record] = name = names.ContainsValue(name) ? $"{name}-{names.Count}" : name;
            Definitions[name] = SettingKey.AllOf(record).FirstOrDefault(key => key.IsShorthand) is { } bare
                ? AnyOf(Of(bare.Property.PropertyType, bare), OfRecord(record))
                : OfRecord(record);
        }

        return name;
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
