using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>A procedure that picks the best of some points.</summary>
internal abstract class Selector : StagedProcedure<SelectorResult>
{
    /// <summary>The most first-stage values of all points together, since they are part of the stored state.</summary>
    public const long MaxKeptValues = 4_000_000;

    /// <summary>Whether a method compares observations in pairs, and so is valid under common random numbers.</summary>
    public static bool AllowsCommonNumbers(SelectionMethod method) =>
        method is SelectionMethod.NelsonMatejcik or SelectionMethod.KimNelson or SelectionMethod.Auto;

    /// <summary>A selector for a random model. For any other, see <see cref="DeterministicSelector"/>.</summary>
    public static Selector For(
        SelectionMethod method,
        SamplingDesign sampling,
        Goal goal,
        SelectionRequirement requirement
    )
    {
        bool pairsObservations = AllowsCommonNumbers(method);
        if (sampling.Common && !pairsObservations)
            throw new ArgumentException($"{method} is not valid under common random numbers.", nameof(sampling));

        int[] keep = pairsObservations ? [goal.Output] : [];
        var sampler = Sampler.WithFirstStage(sampling, requirement.FirstStage, keep);
        var samples = new SelectionSamples(goal, requirement, sampler);
        return method switch
        {
            SelectionMethod.DudewiczDalal => TwoStageSelector.Start(new DudewiczDalal(), samples),
            SelectionMethod.Rinott => TwoStageSelector.Start(new Rinott(), samples),
            SelectionMethod.NelsonMatejcik => TwoStageSelector.Start(new NelsonMatejcik(), samples),
            SelectionMethod.KimNelson => KimNelson.Start(samples),
            SelectionMethod.Auto => AutoSelector.Start(samples),
            SelectionMethod.Ocba => Ocba.Start(samples),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }
}

/// <summary>A selector's decision, with the observations behind it.</summary>
/// <param name="Sampling">The points among which it chose.</param>
/// <param name="Outputs">Every observation made, by point and then output.</param>
[Stored("selector-result")]
internal sealed record SelectorResult(SamplingDesign Sampling, Moments[][] Outputs, Decision Decision) : FinalStage
{
    /// <summary>The chosen point's place among the study's alternatives.</summary>
    [JsonIgnore]
    public int BestAlternative => Sampling.Alternatives[Decision.Best];
}
