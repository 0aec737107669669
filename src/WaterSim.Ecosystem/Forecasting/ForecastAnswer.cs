namespace WaterSim.Ecosystem.Forecasting;

/// <summary>The <c>answer</c> of a forecast.</summary>
/// <param name="Years">The calendar year in which each year of a path begins. Every list by year follows it.</param>
internal sealed record ForecastAnswer(
    long Paths,
    IReadOnlyList<long> Years,
    IReadOnlyList<string> Producers,
    IReadOnlyList<AlternativeForecast> Alternatives
);

/// <summary>One alternative's paths, year by year.</summary>
/// <param name="Quantiles">By output.</param>
/// <param name="FirstInvestment">By producer.</param>
internal sealed record AlternativeForecast(
    string Name,
    IReadOnlyDictionary<string, Fan> Quantiles,
    IReadOnlyDictionary<string, InvestmentDates> FirstInvestment
);

/// <summary>An output's mean and percentiles over the paths, year by year.</summary>
internal sealed record Fan(double[] Mean, double[] P5, double[] P25, double[] P50, double[] P75, double[] P95);

/// <summary>The share of paths on which a producer first builds in each year, and on which it never does.</summary>
internal sealed record InvestmentDates(double[] ByYear, double Never);
