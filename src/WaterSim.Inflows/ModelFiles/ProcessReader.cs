using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Reads one site's part of a stated flow model.</summary>
internal sealed class ProcessReader(Section keys, TimeStep step, ModelNumbers numbers)
{
    private readonly MarginalReader marginals = new(keys, step, numbers);

    private int Seasons => step.Seasons();

    public ArmaProcess Arma()
    {
        var coefficients = ReadCoefficients();
        return new ArmaProcess(marginals.Transformed(), coefficients, numbers.NonNegative(keys["noise_sd"]))
        {
            Drift = numbers.NumberOrZero(keys["drift"]),
            Innovations = ReadInnovations(),
            Estimate = ReadEstimate(coefficients.Order),
        };
    }

    public FractionalProcess Fractional()
    {
        var marginal = marginals.Transformed();
        double hurst = numbers.Number(keys["hurst"], value => value is > 0 and < 1, "above 0 and below 1") ?? 0.5;
        return new FractionalProcess(marginal, hurst, numbers.NonNegative(keys["sd"]));
    }

    public PeriodicProcess PeriodicAr() => Periodic(marginals.Transformed());

    public PeriodicProcess NormalScores() => Periodic(marginals.Quantiles());

    private PeriodicProcess Periodic(Marginal marginal)
    {
        double[][] ar = ReadArBySeason();
        double[] noiseSd = ModelNumbers.BySeason(keys["noise_sd"], step, numbers.NonNegative) ?? new double[Seasons];
        var process = new PeriodicProcess(marginal, ar, noiseSd)
        {
            Memory = ModelNumbers.BySeason(keys["memory"], step, numbers.NumberOrZero) ?? [],
            MemorySteps = numbers.Number(keys["memory_steps"], steps => steps >= 1, "1 or more") ?? 1,
            Innovations = ReadInnovations(),
        };
        if (!process.IsStationary())
        {
            var culprit = keys["ar"] ?? keys.Field;
            culprit.Error("These coefficients are not stationary: the flows would drift away.", "Make them smaller.");
        }

        return process;
    }

    // Shorter rows are padded with zeros.
    private double[][] ReadArBySeason()
    {
        double[][]? rows = ModelNumbers.BySeason(keys["ar"], step, row => numbers.List(row, ArmaOrder.MaxLags));
        if (rows is null)
            return Matrices.Zero(Seasons, 1);

        int order = Math.Max(1, rows.Max(row => row.Length));
        return Matrices.Of(Seasons, order, (season, lag) => rows[season].ElementAtOrDefault(lag));
    }

    private ArmaCoefficients ReadCoefficients()
    {
        // Each seasonal lag adds a year of steps to the state, which days would make too large.
        int maxSeasonal = step is TimeStep.Month or TimeStep.Week ? ArmaOrder.MaxSeasonalLags : 0;
        double[] ar = numbers.List(keys["ar"], ArmaOrder.MaxLags);
        double[] ma = numbers.List(keys["ma"], ArmaOrder.MaxLags);
        double[] seasonalAr = numbers.List(keys["seasonal_ar"], maxSeasonal);
        double[] seasonalMa = numbers.List(keys["seasonal_ma"], maxSeasonal);
        int d = (int)(keys["differences"]?.Integer(0, ArmaOrder.MaxDifferences) ?? 0);
        int seasonalD = (int)(keys["seasonal_differences"]?.Integer(0, maxSeasonal) ?? 0);

        var order = new ArmaOrder(ar.Length, ma.Length, d, seasonalAr.Length, seasonalMa.Length, seasonalD);
        var coefficients = new ArmaCoefficients(order, [.. ar, .. ma, .. seasonalAr, .. seasonalMa], Seasons);
        if (!coefficients.IsStationary())
        {
            var culprit = LagPolynomials.IsStationary(ar) ? keys["seasonal_ar"] : keys["ar"];
            culprit?.Error(
                "These coefficients are not stationary: the flows would grow without limit.",
                "A single one lies between -1 and 1, and several add up to less than 1. "
                    + "For a random walk, set \"differences\"."
            );
        }

        return coefficients;
    }

    private ArmaEstimate? ReadEstimate(ArmaOrder order)
    {
        if (keys["observations"]?.Integer(atLeast: 1) is not { } observations)
            return null;
        return new ArmaEstimate(observations, ReadCovariance(order), keys["log_likelihood"]?.Number());
    }

    // Null unless every coefficient has its standard error.
    private double[][]? ReadCovariance(ArmaOrder order)
    {
        if (keys["standard_errors"]?.Section(ModelSchemas.ArmaErrors) is not { } given)
            return order.CoefficientCount == 0 ? [] : null;

        double[] ErrorsOf(string key, int count) =>
            ModelNumbers.Exactly(given[key], count, "coefficient", numbers.NonNegative) ?? [];
        double[] errors =
        [
            .. ErrorsOf("ar", order.P),
            .. ErrorsOf("ma", order.Q),
            .. ErrorsOf("seasonal_ar", order.SeasonalP),
            .. ErrorsOf("seasonal_ma", order.SeasonalQ),
        ];
        if (errors.Length < order.CoefficientCount)
            return null;

        var correlation = given["correlation"] is { } field
            ? numbers.Correlation(field, errors.Length, "coefficient")
            : Matrices.Identity(errors.Length);
        return Matrices.Of(errors.Length, errors.Length, (i, j) => errors[i] * errors[j] * correlation[i][j]);
    }

    private Innovations ReadInnovations()
    {
        if (keys["innovations"] is not { } field)
            return Innovations.Normal;
        if (field.Node is not Scalar word)
            return ReadShape(field.Section(ModelSchemas.InnovationShape));

        if (word.Text != "normal")
        {
            field.Error(
                "Innovations that are not normal need their shape.",
                "Write, for instance, \"innovations: {kind: pearson3, skew: 1}\"."
            );
        }

        return Innovations.Normal;
    }

    private Innovations ReadShape(Section shape)
    {
        const double MaxSkew = Innovations.MaxSkew;
        var kind = shape["kind"]?.Choice<InnovationKind>(Innovations.Names) ?? InnovationKind.Normal;
        double skew = numbers.Number(shape["skew"], value => Math.Abs(value) <= MaxSkew, $"within {MaxSkew} of 0") ?? 0;
        double kurtosis = numbers.Number(shape["kurtosis"]) ?? 3;
        double minKurtosis = (skew * skew) + 1;
        if (kind == InnovationKind.Johnson && kurtosis <= minKurtosis)
        {
            var culprit = shape["kurtosis"] ?? shape.Field;
            culprit.Error(
                $"No distribution has skewness {skew:G4} and kurtosis {kurtosis:G4}.",
                $"Give a kurtosis above {minKurtosis:G4}."
            );
        }

        double[] residuals = numbers.List(shape["residuals"]);
        bool hasResiduals = residuals.Length >= 2;
        if (kind == InnovationKind.Residuals && !hasResiduals)
            shape.Field.Error("There are no residuals to resample.", "List them under \"residuals\".");
        return new Innovations(kind, skew, kurtosis)
        {
            Residuals = hasResiduals ? InnovationFitter.Standardise(residuals) : [],
        };
    }
}
