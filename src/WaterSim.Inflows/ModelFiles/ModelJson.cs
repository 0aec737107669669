using System.Text.Json.Nodes;
using WaterSim.Hydrology.Records;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>The JSON values that a model's file is made of. Where one is null, its key is left out.</summary>
internal static class ModelJson
{
    // Far finer than any estimate, and coarse enough to hide the last bits, in which machines may differ.
    private const int Digits = 8;
    private const int MaxDigits = 17;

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

    public static JsonNode? Number(double? value) => Rounded(value, Digits);

    /// <summary>
    /// A value from which others differ by about <paramref name="spread"/>, which its digits must show.
    /// </summary>
    public static JsonNode? Around(double value, double spread) => Rounded(value, DigitsFor(value, spread));

    /// <summary>Values of one series, with the digits that show their differences.</summary>
    public static JsonArray? Series(double[]? values)
    {
        if (values is not { Length: > 0 })
            return null;

        int digits = DigitsFor(SeriesStatistics.Mean(values), SeriesStatistics.Sd(values));
        return new([.. values.Select(value => Rounded(value, digits))]);
    }

    public static JsonNode? NumberUnless(double usual, double value) => value == usual ? null : Number(value);

    public static JsonArray List(double[] values) => new([.. values.Select(value => Number(value))]);

    public static JsonArray? ListIfAny(double[]? values) => values is { Length: > 0 } ? List(values) : null;

    public static JsonArray? Matrix(double[][]? rows) => rows is null ? null : new([.. rows.Select(List)]);

    public static JsonArray? Sentences(IReadOnlyList<string> sentences) =>
        sentences.Count == 0 ? null : new([.. sentences.Select(text => JsonValue.Create(text))]);

    // One more for each power of ten by which the size passes ten spreads.
    private static int DigitsFor(double size, double spread)
    {
        int digits = Digits;
        double shown = 100 * spread;
        while (shown > 0 && shown <= Math.Abs(size) && digits < MaxDigits)
        {
            digits++;
            shown *= 10;
        }

        return digits;
    }

    private static JsonNode? Rounded(double? value, int digits) =>
        value is { } number && double.IsFinite(number) ? double.Parse(number.ToString($"G{digits}")) : null;
}
