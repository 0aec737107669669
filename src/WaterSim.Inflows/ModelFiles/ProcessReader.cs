using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Inflows.Reading;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Reads one site's part of a stated flow model.</summary>
internal sealed class ProcessReader(Section keys, TimeStep step, ModelNumbers numbers)
{
    private int Seasons => step.Seasons();

    public ArmaProcess Arma()
    {
        // Each seasonal lag adds a year of steps to the state, which days would make too large.
        int mostSeasonal = step is TimeStep.Month or TimeStep.Week ? ArmaOrder.MaxSeasonalLags : 0;
        double[] ar = numbers.List(keys["ar"], ArmaOrder.MaxLags),
            ma = numbers.List(keys["ma"], ArmaOrder.MaxLags);
        double[] seasonalAr = numbers.List(keys["seasonal_ar"], mostSeasonal),
            seasonalMa = numbers.List(keys["seasonal_ma"], mostSeasonal);
        int d = (int)(keys["differences"]?.Integer(0, ArmaOrder.MaxDifferences) ?? 0),
            seasonalD = (int)(keys["seasonal_differences"]?.Integer(0, mostSeasonal) ?? 0);
        var order = new ArmaOrder(ar.Length, ma.Length, d, seasonalAr.Length, seasonalMa.Length, seasonalD);
        var terms = new ArmaTerms(order, [.. ar, .. ma, .. seasonalAr, .. seasonalMa], Seasons);
        if (!terms.IsStationary())
        {
            keys[Polynomials.IsStationary(ar, 1) ? "seasonal_ar" : "ar"]!.Error(
                "These coefficients are not stationary: the flows would grow without limit.",
                "A single one lies between -1 and 1, and several add up to less than 1. For a random walk, set \"differences\"."
            );
        }

        return new ArmaProcess(Transformed(), terms, numbers.Spread(keys["noise_sd"]) ?? 0)
        {
            Drift = numbers.One(keys["drift"]) ?? 0,
            Innovations = Shocks(),
            Estimate = keys["observations"]?.Integer(1) is { } observations
                ? new(observations, Covariance(terms), keys["log_likelihood"]?.Number())
                : null,
        };
    }

    public FractionalProcess Fractional() =>
        new(
            Transformed(),
            numbers.One(keys["hurst"], hurst => hurst is > 0 and < 1, "above 0 and below 1") ?? 0.5,
            numbers.Spread(keys["sd"]) ?? 0
        );

    public PeriodicProcess Periodic(bool ofScores)
    {
        double[][] ar = BySeason("ar", row => numbers.List(row, ArmaOrder.MaxLags)) ?? Matrices.Zero(Seasons, 1);
        int order = Math.Max(1, ar.Max(row => row.Length));
        var process = new PeriodicProcess(
            ofScores ? Quantiles() : Transformed(),
            Matrices.Of(Seasons, order, (season, lag) => ar[season].ElementAtOrDefault(lag)),
            BySeason("noise_sd", sd => numbers.Spread(sd) ?? 0) ?? new double[Seasons]
        )
        {
            Memory = BySeason("memory", weight => numbers.One(weight) ?? 0) ?? [],
            MemorySteps = numbers.One(keys["memory_steps"], steps => steps >= 1, "1 or more") ?? 1,
            Innovations = Shocks(),
        };
        if (process.YearsToForget(PeriodicTraceSetup.Forgotten) is null)
            (keys["ar"] ?? keys.Field).Error(
                "These coefficients are not stationary: the flows would drift away.",
                "Make them smaller."
            );
        return process;
    }

    private T[]? BySeason<T>(string key, Func<Field, T> read) =>
        ModelNumbers.Exactly(keys[key], Seasons, $"{step.Name()} of the year", read);

    private TransformedMarginal Transformed()
    {
        var kind = keys["transform"]?.Choice<TransformKind>(Transform.Names) ?? TransformKind.None;
        if ((kind == TransformKind.BoxCox) != (keys["lambda"] is not null))
            (keys["lambda"] ?? keys["transform"])!.Error(
                "\"lambda\" and \"transform: box-cox\" go together.",
                "Give both, or neither."
            );
        var transform = new Transform(kind, numbers.One(keys["lambda"]) ?? 0, numbers.One(keys["shift"]) ?? 0);

        // The exponential of more than this is beyond any river in any unit.
        const double LargestLog = 50;
        double mean = numbers.One(keys["mean"]) ?? 0;
        if (kind == TransformKind.Log && mean > LargestLog)
            keys["mean"]!.Error(
                $"\"mean\" is {mean:G6}, but with \"transform: log\" it is the mean of the logarithms.",
                $"For flows of about {mean:G6}, write {Math.Log(mean):0.##}."
            );

        double[]? shift = BySeason("seasonal_shift", item => numbers.One(item) ?? 0),
            scale = BySeason("seasonal_scale", item => numbers.Spread(item) ?? 0);
        return shift is null && scale is null
            ? new TransformedMarginal(transform, mean, [], [])
            : new TransformedMarginal(
                transform,
                mean,
                shift ?? new double[Seasons],
                scale ?? [.. Enumerable.Repeat(1.0, Seasons)]
            );
    }

    private QuantileMarginal Quantiles()
    {
        double[] Row(Field row)
        {
            double[] flows = ModelNumbers.Exactly(
                row,
                QuantileMarginal.Knots,
                "score from -5 to 5, in quarters",
                item => numbers.One(item) ?? 0
            ) ?? [];
            if (!flows.SequenceEqual(flows.Order()))
                row.Error("These quantiles fall somewhere.", "Put them in rising order.");
            return flows;
        }

        return new(
            BySeason("quantiles", Row) ?? [],
            BySeason("dry", item => numbers.One(item, share => share is >= 0 and <= 1, "from 0 to 1") ?? 0)
                ?? new double[Seasons]
        );
    }

    private Innovations Shocks()
    {
        var field = keys["innovations"];
        if (field?.Node is Scalar { Text: not "normal" })
            field.Error(
                "Innovations that are not normal need their shape.",
                "Write, for instance, \"innovations: {kind: pearson3, skew: 1}\"."
            );
        if (field?.Node is null or Scalar)
            return Innovations.Normal;

        var shape = field.Section(InflowsSchemas.Shocks);
        var kind = shape["kind"]?.Choice<InnovationKind>(Innovations.Names) ?? InnovationKind.Normal;
        double skew = numbers.One(
            shape["skew"],
            value => Math.Abs(value) <= Innovations.LargestSkew,
            $"within {Innovations.LargestSkew} of 0"
        ) ?? 0;
        double kurtosis = numbers.One(shape["kurtosis"]) ?? 3;
        if (kind == InnovationKind.Johnson && kurtosis <= (skew * skew) + 1)
            (shape["kurtosis"] ?? field).Error(
                $"No distribution has skewness {skew:G4} and kurtosis {kurtosis:G4}.",
                $"Give a kurtosis above {(skew * skew) + 1:G4}."
            );

        double[] residuals = numbers.List(shape["residuals"]);
        if (kind == InnovationKind.Residuals && residuals.Length < 2)
            field.Error("There are no residuals to resample.", "List them under \"residuals\".");
        return new Innovations(kind, skew, kurtosis)
        {
            Residuals = residuals.Length < 2 ? [] : InnovationFitter.Standardise(residuals),
        };
    }

    private double[][]? Covariance(ArmaTerms terms)
    {
        if (keys["standard_errors"]?.Section(InflowsSchemas.Errors) is not { } given)
            return terms.Values.Length == 0 ? [] : null;

        double[] Of(string key, int count) =>
            ModelNumbers.Exactly(given[key], count, "coefficient", item => numbers.Spread(item) ?? 0) ?? [];
        var order = terms.Order;
        double[] errors =
        [
            .. Of("ar", order.P),
            .. Of("ma", order.Q),
            .. Of("seasonal_ar", order.SeasonalP),
            .. Of("seasonal_ma", order.SeasonalQ),
        ];
        if (errors.Length < order.Coefficients)
            return null;
        var correlation = given["correlation"] is { } field
            ? numbers.Correlation(field, errors.Length, "coefficient")
            : Matrices.Identity(errors.Length);
        return Matrices.Of(errors.Length, errors.Length, (i, j) => errors[i] * errors[j] * correlation[i][j]);
    }
}
