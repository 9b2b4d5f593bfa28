using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Mslp.Cases;
using Mslp.Estimation.Catalogue;

namespace Mslp.Engine.Pipelines;

/// <summary>The JSON schemas that give editors completion in pipelines and cases.</summary>
internal static class Schemas
{
    public static string OfCase()
    {
        var records = new SettingsSchema();
        return Text("MSLP case", records.OfRecord(typeof(CaseFile)), records);
    }

    public static string OfPipeline(PluginCatalogue catalogue)
    {
        var records = new SettingsSchema();
        var schema = records.OfRecord(typeof(PipelineDocument));
        var sections = schema["properties"]!.AsObject();
        var plugins = catalogue.All();
        foreach (var (index, contract) in Contract.All.Index())
        {
            sections.Insert(index, contract.Key, Section(contract, [.. plugins.Where(plugin => plugin.Contract == contract)], records));
        }

        sections[PipelineReader.Readers] = new JsonObject
        {
            ["description"] = "Settings for the readers of networks, by name.",
            ["type"] = "object",
            ["properties"] = new JsonObject(plugins.Where(plugin => plugin.Contract == Contract.Reader).Select(reader =>
                KeyValuePair.Create(reader.Name, (JsonNode?)records.OfRecord(reader.SettingsType ?? typeof(object))))),
        };
        sections.Insert(0, PipelineFiles.Extends, new JsonObject
        {
            ["description"] = "The pipeline that this one changes: a shipped name, or a file relative to this one.",
            ["type"] = "string",
            ["examples"] = SettingsSchema.Texts(PipelineFiles.ShippedNames),
        });
        sections[PipelineReader.RunRecord] = new JsonObject { ["description"] = "What run.yaml records of its run. It is ignored." };
        return Text("MSLP pipeline", schema, records);
    }

    /// <summary>A section without <c>use</c> inherits its plugin from another file, so nothing can be said of its keys.</summary>
    private static JsonObject Section(Contract contract, PluginInfo[] plugins, SettingsSchema records)
    {
        JsonObject Names() => new() { ["enum"] = SettingsSchema.Texts(plugins.Select(plugin => plugin.Name)) };
        var section = SettingsSchema.AnyOf(Names(), new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject { [PipelineLayers.Use] = Names() },
            ["allOf"] = new JsonArray([.. plugins.Select(plugin => WhenUsed(plugin, records))]),
        });
        section.Insert(0, "description", contract.Gives);
        return section;
    }

    private static JsonObject WhenUsed(PluginInfo plugin, SettingsSchema records)
    {
        var settings = records.OfRecord(plugin.SettingsType ?? typeof(object));

        // A required setting may come from the pipeline that is extended.
        settings.Remove("required");
        settings["properties"]!.AsObject().Insert(0, PipelineLayers.Use, new JsonObject { ["description"] = plugin.Description });
        return new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["properties"] = new JsonObject { [PipelineLayers.Use] = new JsonObject { ["const"] = plugin.Name } },
                ["required"] = new JsonArray(PipelineLayers.Use),
            },
            ["then"] = settings,
        };
    }

    private static string Text(string title, JsonObject schema, SettingsSchema records)
    {
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", title);
        schema["definitions"] = records.Definitions;
        var layout =
            new JsonSerializerOptions { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        return schema.ToJsonString(layout) + "\n";
    }
}
