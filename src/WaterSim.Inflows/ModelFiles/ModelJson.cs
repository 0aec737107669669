using System.Text.Json.Nodes;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>The JSON values that a model's file is made of. Where one is null, its key is left out.</summary>
internal static class ModelJson
{
    // Far finer than any estimate, and coarse enough to hide the last bits, in which machines may differ.
    private const string Digits = "G8";

    public static JsonObject Map(params (string Key, JsonNode? Value)[] entries)
    {
        var map = new JsonObject();
        foreach (var (key, value) in entries)
        {
            if (value is not null)
                map.Add(key, value);
        }

        return map;
    }

    public static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? double.Parse(number.ToString(Digits)) : null;

    public static JsonNode? NumberUnless(double usual, double value) => value == usual ? null : Number(value);

    public static JsonArray List(double[] values) => new([.. values.Select(value => Number(value))]);

    public static JsonArray? ListIfAny(double[]? values) => values is { Length: > 0 } ? List(values) : null;

    public static JsonArray? Matrix(double[][]? rows) => rows is null ? null : new([.. rows.Select(List)]);

    public static JsonArray? Sentences(IReadOnlyList<string> sentences) =>
        sentences.Count == 0 ? null : new([.. sentences.Select(text => JsonValue.Create(text))]);
}
