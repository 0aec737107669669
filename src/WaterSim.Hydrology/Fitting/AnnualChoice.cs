using WaterSim.Core.Input;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>The choice between ARMA on a site's annual flows and on their logarithms.</summary>
/// <param name="Process">The better fit that does not distort the record; null if both do.</param>
/// <param name="Reason">In sentences.</param>
internal sealed record AnnualChoice(ArmaProcess? Process, string Reason)
{
    // What a model may do to the record and still be chosen.
    private const double MaxNegativeShare = 1e-6;
    private const double MeanTolerance = 0.03;
    private const double SdTolerance = 0.15;

    /// <param name="isSigned">Whether it is a level that goes below 0, and so has no logarithm.</param>
    public static AnnualChoice Make(double[] flows, bool isSigned, StepCalendar calendar, FitOptions options)
    {
        var plain = ArmaFitter.Fit(flows, calendar, options with { Transform = TransformKind.None });
        if (plain.Process.NoiseSd == 0 || isSigned)
            return new(plain.Process, plain.Reason);
        if (SeriesStatistics.DryShare(flows) > 0)
            return new(null, "Some years are dry, which no ARMA model can give.");

        var logs = ArmaFitter.Fit(flows, calendar, options with { Transform = TransformKind.Log });
        string? plainFault = Distortion(plain.Process, flows);
        string? logFault = Distortion(logs.Process, flows);
        if (plainFault is not null && logFault is not null)
            return new(null, $"ARMA would {plainFault}, and on logarithms would {logFault}.");
        if (logFault is not null)
            return new(plain.Process, $"{plain.Reason} On logarithms it would {logFault}.");
        if (plainFault is not null)
            return new(logs.Process, $"On logarithms, {logs.Reason} On plain flows it would {plainFault}.");

        if (plain.Criterion <= logs.Criterion)
            return new(plain.Process, $"{plain.Reason} Logarithms fit less well ({logs.Criterion:0.0}).");
        return new(logs.Process, $"On logarithms, {logs.Reason} Plain flows fit less well ({plain.Criterion:0.0}).");
    }

    // How the process's own distribution of flows departs from the record's, to follow "would"; null if it does not.
    private static string? Distortion(ArmaProcess process, double[] flows)
    {
        double sdOfScores = process.NoiseSd * Math.Sqrt(process.Coefficients.Filter().Variance);
        double[] implied = Array.ConvertAll(NormalGrid.Points, z => sdOfScores * z);
        process.Marginal.ToFlows(implied, seasons: new int[implied.Length]);

        double negativeShare = 0;
        for (int i = 0; i < implied.Length; i++)
            negativeShare += implied[i] < 0 ? NormalGrid.Weights[i] : 0;
        if (negativeShare > MaxNegativeShare)
            return $"make 1 flow in {1 / negativeShare:N0} negative";

        var moments = NormalGrid.Moments(implied);
        double meanError = Math.Abs((moments.Mean / SeriesStatistics.Mean(flows)) - 1);
        if (meanError > MeanTolerance)
            return $"miss the mean by {Figures.Percent(meanError)}";

        double sdError = Math.Abs((moments.Sd / SeriesStatistics.Sd(flows)) - 1);
        return sdError > SdTolerance ? $"miss the standard deviation by {Figures.Percent(sdError)}" : null;
    }
}
