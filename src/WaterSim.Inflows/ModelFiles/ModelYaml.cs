using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Writes a model's JSON as YAML, with a list of numbers on one line.</summary>
internal static class ModelYaml
{
    public static string Write(JsonObject model)
    {
        var text = new StringBuilder();
        AppendMap(text, model, indent: "");
        return text.ToString();
    }

    private static void AppendMap(StringBuilder text, JsonObject map, string indent)
    {
        foreach (var (key, value) in map)
        {
            text.Append(indent).Append(QuotedIfNeeded(key)).Append(':');
            if (value is JsonObject { Count: > 0 } inner)
            {
                text.Append('\n');
                AppendMap(text, inner, indent + "  ");
            }
            else if (value is JsonArray items && NeedsLineForEach(items))
            {
                text.Append('\n');
                foreach (var item in items)
                    text.Append(indent).Append("  - ").Append(OnOneLine(item)).Append('\n');
            }
            else
            {
                text.Append(' ').Append(OnOneLine(value)).Append('\n');
            }
        }
    }

    // The rows of a matrix, and sentences.
    private static bool NeedsLineForEach(JsonArray items) =>
        items.Count > 0 && items[0]?.GetValueKind() is JsonValueKind.Array or JsonValueKind.String;

    private static string OnOneLine(JsonNode? node)
    {
        if (node is null)
            return "null";
        if (node is JsonArray items)
            return $"[{string.Join(", ", items.Select(OnOneLine))}]";
        return node.GetValueKind() == JsonValueKind.String
            ? QuotedIfNeeded(node.GetValue<string>())
            : node.ToJsonString();
    }

    private static string QuotedIfNeeded(string text)
    {
        bool isPlainWord =
            text is not ("" or "null")
            && char.IsAsciiLetter(text[0])
            && text.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or '-' or '/');
        return isPlainWord ? text : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
    }
}
