using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Reading;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Writes a flow model as <see cref="ModelReader"/> reads it.</summary>
internal static class ModelWriter
{
    // Far finer than any estimate, and coarse enough to hide the last bits, in which machines may differ.
    private const string Digits = "G8";

    /// <param name="withRecord">Whether a model that resamples its record holds a copy of it.</param>
    public static JsonObject Tree(FlowModel model, bool withRecord)
    {
        var periodic = model as PeriodicModel ?? (model as FragmentsModel)?.Monthly;
        var record = withRecord ? ResampledBy(model) : null;
        var sites = new JsonObject();
        foreach (var (s, site) in model.Sites.Index())
        {
            sites[site.Name] = Map([
                ("unit", site.Unit?.Name),
                .. model switch
                {
                    ArmaModel arma => Arma(arma.Processes[s]),
                    FractionalModel fgn => Fractional(fgn.Processes[s]),
                    _ => periodic is null ? [] : Periodic(periodic.Processes[s]),
                },
                ("last", Some(site.Last)),
                ("flows", Some(record?.Columns[s].Values)),
            ]);
        }

        return Map(
            ("kind", KindOf(model)),
            ("step", model.Step.Name()),
            ("notes", Sentences(model.Notes)),
            ("warnings", Sentences(model.Warnings)),
            ("record_start", record?.Calendar.Start.ToString("O")),
            ("continues_from", model.RecordUntil?.ToString("O")),
            ("block", (model as BootstrapModel)?.Block),
            ("neighbours", (model as BootstrapModel)?.Neighbours),
            ("sites", sites),
            (
                "correlation",
                periodic is { Correlations.Length: > 0 }
                    ? new JsonArray([.. periodic.Correlations.Select(Table)])
                    : Table((model as ArmaModel)?.Correlation ?? (model as FractionalModel)?.Correlation)
            )
        );
    }

    public static FlowRecord? ResampledBy(FlowModel model) =>
        (model as BootstrapModel)?.Record ?? (model as FragmentsModel)?.Record;

    /// <summary>YAML, with a list of numbers on one line.</summary>
    public static string Yaml(JsonObject tree)
    {
        var text = new StringBuilder();
        Append(text, tree, "");
        return text.ToString();
    }

    private static string KindOf(FlowModel model) =>
        model switch
        {
            ArmaModel => "arma",
            FractionalModel => "fgn",
            PeriodicModel periodic => periodic.IsNormalScores ? "normal-scores" : "periodic-ar",
            BootstrapModel bootstrap => bootstrap.Neighbours is null ? "block-bootstrap" : "nearest-neighbour",
            _ => InflowsSchemas.Fragments,
        };

    private static (string, JsonNode?)[] Arma(ArmaProcess process) =>
        [
            .. Marginal(process.Marginal),
            .. Coefficients(process.Terms),
            ("differences", Unless(0, process.Terms.Order.D)),
            ("seasonal_differences", Unless(0, process.Terms.Order.SeasonalD)),
            ("drift", Unless(0, process.Drift)),
            ("noise_sd", Number(process.NoiseSd)),
            ("innovations", Shocks(process.Innovations)),
            ("observations", process.Estimate?.Observations),
            ("log_likelihood", Number(process.Estimate?.LogLikelihood)),
            ("standard_errors", process.Estimate is { } estimate ? Errors(process, estimate) : null),
        ];

    private static (string, JsonNode?)[] Coefficients(ArmaTerms terms) =>
        [
            ("ar", List(terms.Ar)),
            ("ma", List(terms.Ma)),
            ("seasonal_ar", Some(terms.SeasonalAr)),
            ("seasonal_ma", Some(terms.SeasonalMa)),
        ];

    private static JsonObject Errors(ArmaProcess process, ArmaEstimate estimate)
    {
        var mean = ("mean", Number(process.MeanError(estimate.Observations)));
        if (estimate.Covariance is not { } covariance)
            return Map(mean);

        double[] errors = [.. covariance.Select((row, i) => Math.Sqrt(row[i]))];
        var correlation = Matrices.Of(errors.Length, errors.Length, (i, j) =>
            i == j ? 1 : covariance[i][j] / errors[i] / errors[j]
        );
        return Map([
            mean,
            .. Coefficients(process.Terms with { Values = errors }),
            ("correlation", errors.Length > 1 ? Table(correlation) : null),
        ]);
    }

    private static (string, JsonNode?)[] Fractional(FractionalProcess process) =>
        [
            .. Marginal(process.Marginal),
            ("hurst", Number(process.Hurst)),
            ("sd", Number(process.Sd)),
            ("standard_errors", Map(("hurst", Number(process.HurstError)))),
        ];

    private static (string, JsonNode?)[] Periodic(PeriodicProcess process) =>
        [
            .. process.Marginal is QuantileMarginal scores
                ?
                [
                    ("quantiles", Table(scores.Quantiles)),
                    ("dry", scores.Dry.Any(share => share > 0) ? List(scores.Dry) : null),
                ]
                : Marginal((TransformedMarginal)process.Marginal),
            ("ar", Table(process.Ar)),
            ("noise_sd", List(process.NoiseSd)),
            ("memory", Some(process.Memory)),
            ("memory_steps", Unless(1, process.MemorySteps)),
            ("innovations", Shocks(process.Innovations)),
            ("standard_errors", Table(process.ArErrors)),
        ];

    private static (string, JsonNode?)[] Marginal(TransformedMarginal marginal) =>
        [
            ("transform", Transform.Names[(int)marginal.Transform.Kind]),
            ("lambda", marginal.Transform.Kind == TransformKind.BoxCox ? Number(marginal.Transform.Lambda) : null),
            ("shift", Unless(0, marginal.Transform.Shift)),
            ("mean", Number(marginal.Mean)),
            ("seasonal_shift", Some(marginal.SeasonalShift)),
            ("seasonal_scale", Some(marginal.SeasonalScale)),
        ];

    private static JsonObject? Shocks(Innovations shocks) =>
        shocks.Kind == InnovationKind.Normal
            ? null
            : Map(
                ("kind", Innovations.Names[(int)shocks.Kind]),
                ("skew", Number(shocks.Skew)),
                ("kurtosis", shocks.Kind == InnovationKind.Johnson ? Number(shocks.Kurtosis) : null),
                ("residuals", Some(shocks.Residuals))
            );

    private static JsonObject Map(params (string Key, JsonNode? Value)[] entries) =>
        new(
            entries.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value))
        );

    private static JsonNode? Number(double? value) =>
        value is { } number && double.IsFinite(number) ? double.Parse(number.ToString(Digits)) : null;

    private static JsonNode? Unless(double usual, double value) => value == usual ? null : Number(value);

    private static JsonArray List(double[] values) => new([.. values.Select(value => Number(value))]);

    private static JsonArray? Some(double[]? values) => values is { Length: > 0 } ? List(values) : null;

    private static JsonArray? Table(double[][]? rows) => rows is null ? null : new([.. rows.Select(List)]);

    private static JsonArray? Sentences(IReadOnlyList<string> sentences) =>
        sentences.Count == 0 ? null : new([.. sentences.Select(text => JsonValue.Create(text))]);

    private static void Append(StringBuilder text, JsonObject map, string indent)
    {
        foreach (var (key, value) in map)
        {
            text.Append(indent).Append(Quoted(key)).Append(':');
            if (value is JsonObject { Count: > 0 } inner)
                Append(text.Append('\n'), inner, indent + "  ");
            else if (
                value is JsonArray { Count: > 0 } rows
                && rows[0]?.GetValueKind() is JsonValueKind.Array or JsonValueKind.String
            )
                text.AppendJoin("", rows.Select(row => $"\n{indent}  - {Inline(row)}")).Append('\n');
            else
                text.Append(' ').Append(Inline(value)).Append('\n');
        }
    }

    private static string Inline(JsonNode? node) =>
        node switch
        {
            null => "null",
            JsonArray items => $"[{string.Join(", ", items.Select(Inline))}]",
            _ => node.GetValueKind() == JsonValueKind.String ? Quoted(node.GetValue<string>()) : node.ToJsonString(),
        };

    private static string Quoted(string text) =>
        text is not ("" or "null")
        && char.IsAsciiLetter(text[0])
        && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-' or '/')
            ? text
            : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
}
