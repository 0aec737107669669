using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>One site's record as normal scores, with each season's distribution and lag-one correlation.</summary>
internal sealed class NormalScoresSite
{
    // The record's, measured from the floor, and 0 for one below it.
    private readonly double[] flows;

    public NormalScoresSite(double[] record, double floor, StepCalendar calendar, int[][] stepsBySeason)
    {
        flows = Array.ConvertAll(record, flow => Math.Max(flow - floor, 0));
        StepsBySeason = stepsBySeason;
        Marginal = QuantileFitter.Fit(Array.ConvertAll(stepsBySeason, steps => SeriesStatistics.At(flows, steps)));
        MarginalOfRecord = Marginal.MovedBy(floor);
        Scores = Marginal.ToScores(flows, calendar);

        var seasons = Enumerable.Range(0, Seasons);
        Expansions = [.. seasons.Select(season => new HermiteSeries(Marginal.OnGrid(season)))];
        LagOne = [.. seasons.Select(CorrelationWithSeasonBefore)];
    }

    public int[][] StepsBySeason { get; }

    public int Seasons => StepsBySeason.Length;

    /// <summary>Of the flows above the floor.</summary>
    public QuantileMarginal Marginal { get; }

    public QuantileMarginal MarginalOfRecord { get; }

    public double[] Scores { get; }

    /// <summary>Each season's flow as a function of its score.</summary>
    public HermiteSeries[] Expansions { get; }

    /// <summary>For each season, the lag-one correlation of scores that gives the flows the record's.</summary>
    public double[] LagOne { get; }

    /// <summary>The total of each whole calendar year.</summary>
    public double[] AnnualTotals()
    {
        var yearStarts = StepsBySeason[0].Where(first => first + Seasons <= flows.Length);
        return [.. yearStarts.Select(first => flows[first..(first + Seasons)].Sum())];
    }

    /// <summary>The correlation with another site's scores that gives the flows the record's in a season.</summary>
    public double ScoreCorrelation(NormalScoresSite other, int season)
    {
        double[] own = SeriesStatistics.At(flows, StepsBySeason[season]);
        double[] theirs = SeriesStatistics.At(other.flows, StepsBySeason[season]);
        return Expansions[season].ScoreCorrelation(other.Expansions[season], SeriesStatistics.Correlation(own, theirs));
    }

    private double CorrelationWithSeasonBefore(int season)
    {
        int before = (season + Seasons - 1) % Seasons;
        double ofFlows = SeriesStatistics.LaggedCorrelation(flows, StepsBySeason[season], lag: 1);
        return Expansions[season].ScoreCorrelation(Expansions[before], ofFlows);
    }
}
