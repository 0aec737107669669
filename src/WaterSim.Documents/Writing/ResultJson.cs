using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace WaterSim.Documents.Writing;

/// <summary>
/// How every JSON document for users is written: snake-case keys, hyphenated words for enums, and null for a number
/// that is not finite.
/// </summary>
internal static class ResultJson
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            WriteIndented = true,
            NewLine = "\n",

            // These documents are files, never parts of a page, so "Río" need not be escaped.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new FiniteOrNull() },
        };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options) + "\n";

    /// <summary>Null becomes an empty object.</summary>
    public static JsonElement ToElement(object? value) =>
        JsonSerializer.SerializeToElement(value ?? new object(), Options);

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override bool HandleNull => true;

        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            // Adding zero turns -0 into 0.
            if (double.IsFinite(value))
                writer.WriteNumberValue(value + 0.0);
            else
                writer.WriteNullValue();
        }
    }
}
