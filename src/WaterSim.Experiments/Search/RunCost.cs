using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Search;

/// <summary>What one candidate's run costs in simulated years, and the lengths that it can have.</summary>
/// <param name="UnitYears">A run is a whole number of these years: one, or those of a replication.</param>
/// <param name="ByReplications">Whether a run is a row of whole replications, each with its own warm-up.</param>
internal sealed record RunCost(long UnitYears, bool ByReplications, long WarmupYears, double StepsPerYear)
{
    /// <summary>The cost of the shortest run.</summary>
    [JsonIgnore]
    public double OfShortest => Of(UnitYears);

    public static RunCost For(ModelInfo model, int output)
    {
        bool byReplications = !model.HasLongRun(output);
        long unitYears = byReplications ? model.YearsEach() : 1;
        return new RunCost(unitYears, byReplications, model.WarmupYears(), model.StepsPerYear);
    }

    /// <summary>The years that are simulated in order to observe so many.</summary>
    public double Of(long observedYears)
    {
        long warmups = ByReplications ? observedYears / UnitYears : 1;
        return observedYears + ((double)WarmupYears * warmups);
    }

    /// <summary>The longest run that so many simulated years pay for; zero if none.</summary>
    public long Affordable(double years)
    {
        double observedYears = ByReplications
            ? Math.Floor(years / OfShortest) * UnitYears
            : Math.Floor(years - WarmupYears);
        return (long)Math.Max(0, observedYears);
    }
}
