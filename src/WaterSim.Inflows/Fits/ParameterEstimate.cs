using WaterSim.Hydrology.Models;

namespace WaterSim.Inflows.Fits;

/// <summary>A fitted parameter, as a row of a table.</summary>
/// <param name="StandardError">Null where the fit gives none.</param>
internal sealed record ParameterEstimate(string Name, double Value, double? StandardError = null)
{
    /// <summary>None for a model with too many parameters to list, or with none.</summary>
    public static List<ParameterEstimate> AllAt(FlowModel model, int site) =>
        model switch
        {
            ArmaModel arma => OfArma(arma.Processes[site]),
            FractionalModel fractional => OfFractional(fractional.Processes[site]),
            _ => [],
        };

    private static List<ParameterEstimate> OfFractional(FractionalProcess process) =>
        [new("mean", process.Marginal.Mean), new("sd", process.Sd), new("hurst", process.Hurst, process.HurstError)];

    private static List<ParameterEstimate> OfArma(ArmaProcess process)
    {
        double? meanError = null;
        double? noiseSdError = null;
        if (process.Estimate is { Observations: long observations })
        {
            meanError = process.Order.IsIntegrated ? null : process.MeanError(observations);
            noiseSdError = process.NoiseSd / Math.Sqrt(2.0 * observations);
        }

        double[]? errors = process.Estimate?.StandardErrors();
        var coefficients = CoefficientNames(process.Order)
            .Select((name, i) => new ParameterEstimate(name, process.Coefficients.Values[i], errors?[i]));
        return
        [
            new("mean", process.Marginal.Mean, meanError),
            .. coefficients,
            new("noise sd", process.NoiseSd, noiseSdError),
        ];
    }

    private static string[] CoefficientNames(ArmaOrder order)
    {
        static IEnumerable<string> Lags(string name, int count) =>
            Enumerable.Range(1, count).Select(lag => $"{name}{lag}");

        return
        [
            .. Lags("ar", order.P),
            .. Lags("ma", order.Q),
            .. Lags("seasonal ar", order.SeasonalP),
            .. Lags("seasonal ma", order.SeasonalQ),
        ];
    }
}
