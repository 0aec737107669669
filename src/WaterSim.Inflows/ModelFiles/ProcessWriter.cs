using System.Diagnostics;
using System.Text.Json.Nodes;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Models;
using static WaterSim.Inflows.ModelFiles.ModelJson;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Writes one site's part of a flow model as <see cref="ProcessReader"/> reads it.</summary>
internal static class ProcessWriter
{
    public static (string Key, JsonNode? Value)[] Entries(FlowModel model, int site) =>
        model switch
        {
            ArmaModel arma => OfArma(arma.Processes[site]),
            FractionalModel fractional => OfFractional(fractional.Processes[site]),
            PeriodicModel periodic => OfPeriodic(periodic.Processes[site]),
            FragmentsModel fragments => Entries(fragments.Monthly, site),
            BootstrapModel => [],
            _ => throw new UnreachableException(),
        };

    private static (string, JsonNode?)[] OfArma(ArmaProcess process) =>
        [
            .. OfTransformed(process.Marginal, process.NoiseSd),
            .. OfCoefficients(process.Coefficients),
            ("differences", NumberUnless(0, process.Order.D)),
            ("seasonal_differences", NumberUnless(0, process.Order.SeasonalD)),
            ("drift", NumberUnless(0, process.Drift)),
            ("noise_sd", Number(process.NoiseSd)),
            ("innovations", ShapeOf(process.Innovations)),
            ("observations", process.Estimate?.Observations),
            ("log_likelihood", Number(process.Estimate?.LogLikelihood)),
            ("standard_errors", StandardErrorsOf(process)),
        ];

    private static (string, JsonNode?)[] OfFractional(FractionalProcess process) =>
        [
            .. OfTransformed(process.Marginal, process.Sd),
            ("hurst", Number(process.Hurst)),
            ("sd", Number(process.Sd)),
            ("standard_errors", Map(("hurst", Number(process.HurstError)))),
        ];

    private static (string, JsonNode?)[] OfPeriodic(PeriodicProcess process) =>
        [
            .. OfMarginal(process.Marginal, process.NoiseSd.Max()),
            ("ar", Matrix(process.Ar)),
            ("noise_sd", List(process.NoiseSd)),
            ("memory", ListIfAny(process.Memory)),
            ("memory_steps", NumberUnless(1, process.MemorySteps)),
            ("innovations", ShapeOf(process.Innovations)),
            ("standard_errors", Matrix(process.ArErrors)),
        ];

    private static (string, JsonNode?)[] OfCoefficients(ArmaCoefficients coefficients) =>
        [
            ("ar", List(coefficients.Ar)),
            ("ma", List(coefficients.Ma)),
            ("seasonal_ar", ListIfAny(coefficients.SeasonalAr)),
            ("seasonal_ma", ListIfAny(coefficients.SeasonalMa)),
        ];

    private static (string, JsonNode?)[] OfMarginal(Marginal marginal, double spread) =>
        marginal switch
        {
            TransformedMarginal transformed => OfTransformed(transformed, spread),
            QuantileMarginal quantiles => OfQuantiles(quantiles),
            _ => throw new UnreachableException(),
        };

    private static (string, JsonNode?)[] OfTransformed(TransformedMarginal marginal, double spread) =>
        [
            ("transform", Transform.Names[(int)marginal.Transform.Kind]),
            ("lambda", marginal.Transform.Kind == TransformKind.BoxCox ? Number(marginal.Transform.Lambda) : null),
            ("shift", NumberUnless(0, marginal.Transform.Shift)),
            ("scale", NumberUnless(1, marginal.Transform.Scale)),
            ("mean", Around(marginal.Mean, spread)),
            ("seasonal_shift", ListIfAny(marginal.SeasonalShift)),
            ("seasonal_scale", ListIfAny(marginal.SeasonalScale)),
        ];

    private static (string, JsonNode?)[] OfQuantiles(QuantileMarginal marginal)
    {
        bool runsDry = marginal.DryShares.Any(share => share > 0);
        return
        [
            ("quantiles", new JsonArray([.. marginal.Quantiles.Select(Series)])),
            ("dry", runsDry ? List(marginal.DryShares) : null),
        ];
    }

    private static JsonObject? StandardErrorsOf(ArmaProcess process)
    {
        if (process.Estimate is not { } estimate)
            return null;

        var ofMean = ("mean", Number(process.MeanError(estimate.Observations)));
        if (estimate.Covariance is not { } covariance || estimate.StandardErrors() is not { } errors)
            return Map(ofMean);

        double Correlation(int i, int j) => i == j ? 1 : covariance[i][j] / errors[i] / errors[j];
        var correlations = errors.Length > 1 ? Matrices.Of(errors.Length, errors.Length, Correlation) : null;
        var ofCoefficients = OfCoefficients(process.Coefficients with { Values = errors });
        return Map([ofMean, .. ofCoefficients, ("correlation", Matrix(correlations))]);
    }

    private static JsonObject? ShapeOf(Innovations innovations)
    {
        if (innovations.Kind == InnovationKind.Normal)
            return null;
        return Map(
            ("kind", Innovations.Names[(int)innovations.Kind]),
            ("skew", Number(innovations.Skew)),
            ("kurtosis", innovations.Kind == InnovationKind.Johnson ? Number(innovations.Kurtosis) : null),
            ("residuals", ListIfAny(innovations.Residuals))
        );
    }
}
