using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Optimisation;

/// <summary>What an <see cref="Optimiser"/> is asked.</summary>
/// <param name="Settings">Of the main search, which has one goal.</param>
/// <param name="Probability">Of selecting the best of the searches' ends.</param>
/// <param name="Indifference">For that selection; null to have a pilot set it.</param>
internal sealed record OptimisationProblem(
    SqgSettings Settings,
    ulong Key,
    ValidationSample Validation,
    double Probability,
    double? Indifference
)
{
    // The searches from random points are this many times shorter than the main one, where that is enough.
    private const int Shortening = 4;

    [JsonIgnore]
    public FeasibleRegion Region => Settings.Region;

    [JsonIgnore]
    public Goal Goal => Settings.Goals[0];

    /// <summary>The key of the random numbers that measure the answer.</summary>
    [JsonIgnore]
    public ulong ValidationKey => Seeds.Derive(Key, "validation");

    /// <summary>The main search, from the region's own start, and then shorter ones from random points.</summary>
    public SqgSearch[] StartSearches(ModelInfo model, int count)
    {
        var shorter = ShorterSettings(model);
        return [.. Enumerable.Range(0, count).Select(StartSearch)];

        SqgSearch StartSearch(int i)
        {
            ulong key = Seeds.Derive(Key, "search", i);
            if (i == 0)
                return SqgSearch.From(Region.Start, model, Settings, key);
            return SqgSearch.From(Region.Draw(Seeds.Derive(Key, "starts"), i), model, shorter, key);
        }
    }

    /// <summary>The points among which the answer is chosen: each search's end, and last the starting rule.</summary>
    public double[][] Candidates(SqgSearch[] searches) => [.. searches.Select(search => search.End), Region.Start];

    /// <summary>Replications at a point that keep the objective, so that points can be compared in pairs.</summary>
    public Replications Request(double[] point, ulong key, long count)
    {
        var request = Replications.OnCommonNumbers(Region.Parameters(point), key, count);
        return request with { Keep = [Goal.Output] };
    }

    // A search on a long run is never shortened below the default length.
    private SqgSettings ShorterSettings(ModelInfo model)
    {
        var options = Settings.Options;
        long defaultSteps = SqgSettings.For(model, Region, Settings.Goals, options with { Steps = null }).Steps;
        long minSteps = Settings.StepsAreReplications ? defaultSteps / Shortening : defaultSteps;
        long steps = Math.Min(Settings.Steps, Math.Max(minSteps, Settings.Steps / Shortening));

        var shorter = options with
        {
            Steps = steps,
            StepsPerRound = Settings.StepsPerRound,
            FinalWindow = (long?)((double)steps / Settings.Steps * options.FinalWindow),
        };
        return SqgSettings.For(model, Region, Settings.Goals, shorter);
    }
}
