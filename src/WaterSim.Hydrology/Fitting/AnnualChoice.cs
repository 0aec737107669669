using WaterSim.Core.Input;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>Chooses between ARMA on a site's annual flows and on their logarithms.</summary>
internal static class AnnualChoice
{
    // What a model may do to the record and still be chosen.
    private const double MostNegative = 1e-6,
        MeanTolerance = 0.03,
        SpreadTolerance = 0.15;

    /// <summary>The better fit that does no harm, or null if both do; and the reasons.</summary>
    public static (ArmaFit? Fit, string Reason) Make(double[] flows, StepCalendar calendar, FitOptions options)
    {
        var plain = ArmaFitter.Fit(flows, calendar, options with { Transform = TransformKind.None });
        if (plain.Process.NoiseSd == 0)
            return (plain, plain.Reason!);
        if (SeriesStatistics.DryShare(flows) > 0)
            return (null, "Some years are dry, which no ARMA model can give.");

        var logs = ArmaFitter.Fit(flows, calendar, options with { Transform = TransformKind.Log });
        string? plainFault = Fault(plain.Process, flows),
            logFault = Fault(logs.Process, flows);
        return (plainFault, logFault) switch
        {
            (null, null) when plain.Score <= logs.Score => (
                plain,
                $"{plain.Reason} Logarithms fit less well ({logs.Score:0.0})."
            ),
            (null, null) => (logs, $"On logarithms, {logs.Reason} Plain flows fit less well ({plain.Score:0.0})."),
            (null, _) => (plain, $"{plain.Reason} On logarithms it would {logFault}."),
            (_, null) => (logs, $"On logarithms, {logs.Reason} On plain flows it would {plainFault}."),
            _ => (null, $"ARMA would {plainFault}, and on logarithms would {logFault}."),
        };
    }

    private static string? Fault(ArmaProcess process, double[] flows)
    {
        double spread = process.NoiseSd * Math.Sqrt(process.Terms.Filter().Variance),
            negative = 0;
        double[] implied = Array.ConvertAll(NormalGrid.Points, z => spread * z);
        process.Marginal.ToFlows(implied, new int[implied.Length]);
        for (int i = 0; i < implied.Length; i++)
            negative += implied[i] < 0 ? NormalGrid.Weights[i] : 0;

        var (mean, sd, _, _) = NormalGrid.Moments(implied);
        double meanError = Math.Abs((mean / SeriesStatistics.Mean(flows)) - 1),
            spreadError = Math.Abs((sd / SeriesStatistics.Sd(flows)) - 1);
        return negative > MostNegative ? $"make 1 flow in {1 / negative:N0} negative"
            : meanError > MeanTolerance ? $"miss the mean by {Figures.Percent(meanError)}"
            : spreadError > SpreadTolerance ? $"miss the standard deviation by {Figures.Percent(spreadError)}"
            : null;
    }
}
