using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>One site's part of a <see cref="FractionalModel"/>.</summary>
/// <param name="Sd">Of the scores.</param>
/// <param name="HurstError">The standard error of a fitted Hurst coefficient.</param>
internal sealed record FractionalProcess(
    TransformedMarginal Marginal,
    double Hurst,
    double Sd,
    double? HurstError = null
)
{
    public string Title => $"fractional Gaussian noise (Hurst {Hurst:0.##}){Marginal.Transform.TitleSuffix}";

    /// <summary>The scores, scaled to variance 1, of flows that begin at step <paramref name="first"/>.</summary>
    public double[] Standardise(double[] flows, StepCalendar calendar, long first) =>
        Array.ConvertAll(Marginal.ToScores(flows, calendar, first), score => Sd > 0 ? score / Sd : 0);

    /// <summary>The one-step errors, scaled to variance 1.</summary>
    public double[] Residuals(double[] flows, StepCalendar calendar)
    {
        var filter = new FractionalFilter(Hurst);
        return Array.ConvertAll(Standardise(flows, calendar, first: 0), filter.Observe);
    }
}
