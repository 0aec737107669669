using System.Diagnostics;
using System.Text.Json.Nodes;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Writing;

namespace WaterSim.Studies.Plans;

/// <summary>The JSON Schema of a study, made from the same schemas that the readers check against.</summary>
internal static class StudySchema
{
    public static string Write(Catalogue catalogue)
    {
        var models = new UnionSchema([.. catalogue.Models.Select(Catalogue.ModelKeys)]);
        var schema = Of(catalogue.StudyKeys(models, question => question.Keys));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "WaterSim study");
        schema["oneOf"] = Array(catalogue.Questions.Select(question => Requiring(question.Name)));
        return schema.ToJsonString(ResultJson.Options) + "\n";
    }

    private static JsonObject Requiring(string key) => new() { ["required"] = new JsonArray(key) };

    private static JsonObject Of(Schema schema) =>
        schema switch
        {
            ScalarSchema simple => new() { ["type"] = simple.JsonType },
            ChoiceSchema choice => new() { ["enum"] = Array(choice.Words.Select(word => JsonValue.Create(word))) },
            ListSchema list => new() { ["type"] = "array", ["items"] = Of(list.Item) },
            MapSchema map => new()
            {
                ["type"] = new JsonArray("object", "null"),
                ["additionalProperties"] = Of(map.Value),
            },
            UnionSchema several => new() { ["anyOf"] = Array(several.Shapes.Select(Of)) },
            ObjectSchema keys => OfObject(keys),
            _ => throw new UnreachableException(),
        };

    private static JsonObject OfObject(ObjectSchema keys)
    {
        var properties = new JsonObject();
        foreach (var key in keys.Keys)
        {
            var property = Of(key.Value);
            property.Insert(0, "description", key.Help);
            properties[key.Name] = property;
        }

        var schema = new JsonObject
        {
            ["type"] = "object",
            ["properties"] = properties,
            ["additionalProperties"] = false,
        };
        var required = Array(keys.Keys.Where(key => key.Required).Select(key => JsonValue.Create(key.Name)));
        if (required.Count > 0)
            schema["required"] = required;
        return schema;
    }

    private static JsonArray Array(IEnumerable<JsonNode?> items) => new([.. items]);
}
