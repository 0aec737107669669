using System.Text.Json.Nodes;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Writing;

namespace WaterSim.Studies.Plans;

/// <summary>The JSON Schema of a study, made from the same forms that the readers check against.</summary>
internal static class StudySchema
{
    public static string Write(Catalogue catalogue)
    {
        var models = new UnionSchema([.. catalogue.Models.Select(Catalogue.ModelKeys)]);
        var schema = Of(catalogue.StudyKeys(models, question => question.Keys));
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "WaterSim study");
        schema["oneOf"] = Array(
            catalogue.Questions.Select(question => new JsonObject { ["required"] = new JsonArray(question.Name) })
        );
        return schema.ToJsonString(ResultJson.Options) + "\n";
    }

    private static JsonObject Of(Schema shape) =>
        shape switch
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
            _ => Of((ObjectSchema)shape),
        };

    private static JsonObject Of(ObjectSchema form)
    {
        var properties = new JsonObject();
        foreach (var key in form.Keys)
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
        if (form.Keys.Any(key => key.Required))
            schema["required"] = Array(form.Keys.Where(key => key.Required).Select(key => JsonValue.Create(key.Name)));
        return schema;
    }

    private static JsonArray Array(IEnumerable<JsonNode?> items) => new([.. items]);
}
