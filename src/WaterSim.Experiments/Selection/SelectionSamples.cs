using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>What every stage of a selector holds: what is asked, and the observations so far.</summary>
internal sealed record SelectionSamples(Goal Goal, SelectionRequirement Requirement, Sampler Sampler)
{
    private const int LeadersShown = 3;
    private const double Normal95 = 1.96;

    [JsonIgnore]
    public int PointCount => Sampler.PointCount;

    [JsonIgnore]
    public IEnumerable<int> Points => Sampler.Points;

    /// <summary>The observations that the work limit still allows.</summary>
    [JsonIgnore]
    public long ObservationsLeft => Requirement.MaxObservations - Sampler.Observations;

    /// <summary>The objective over a point's observations so far.</summary>
    public Moments Objective(int point) => Sampler.Outputs[point][Goal.Output];

    /// <summary>The mean so far, signed so that more is better.</summary>
    public double Score(int point) => Goal.Sign * Objective(point).Mean;

    /// <summary>The objective's values in the first stage. Only procedures that pair observations keep them.</summary>
    public List<double> FirstStageValues(int point) => Sampler.Kept[point][0];

    /// <summary>One point's first-stage values less another's.</summary>
    public Moments FirstStageDifferences(int point, int other) =>
        PairedStatistics.Differences(FirstStageValues(point), FirstStageValues(other));

    /// <summary>Stops keeping values.</summary>
    /// <returns>The objective over each point's first stage.</returns>
    public Moments[] EndFirstStage()
    {
        Sampler.StopKeeping();
        return [.. Points.Select(Objective)];
    }

    /// <summary>The round that brings every point to its total.</summary>
    /// <param name="contenders">The points whose leaders are worth showing.</param>
    public Round Ask(string stage, IEnumerable<int> contenders)
    {
        var leaders = contenders.Where(point => Sampler.Count(point) > 1).OrderByDescending(Score).Take(LeadersShown);
        return new Round(stage, Sampler.Requests()) { Leaders = [.. leaders.Select(AsLeader)] };
    }

    public SelectorResult Conclude(Decision decision) => new(Sampler.Design, Sampler.Outputs, decision);

    private LeadingAlternative AsLeader(int point)
    {
        var objective = Objective(point);
        double halfWidth = Normal95 * Math.Sqrt(objective.Variance / objective.Count);
        return new LeadingAlternative(Sampler.Design.Alternatives[point], objective.Mean, halfWidth);
    }
}
