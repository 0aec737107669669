using WaterSim.Core.Statistics;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Findings;

/// <summary>Joins a procedure's numbers to the names that they have in a plan.</summary>
internal static class PlanResults
{
    /// <param name="fromLongRun">
    /// Leaves out the outputs that belong to a whole replication, which a long run does not measure.
    /// </param>
    public static AlternativeResult ResultOf(
        this Plan plan,
        Alternative alternative,
        IReadOnlyList<Moments> outputs,
        bool fromLongRun = false
    )
    {
        var result = AlternativeResult.Of(plan, alternative, outputs);
        if (!fromLongRun)
            return result;

        var measured = plan.Model.Info.Outputs.Where(output => !output.IsPathwise).Select(output => output.Name);
        return result with { Outputs = measured.ToDictionary(name => name, name => result.Outputs[name]) };
    }

    /// <summary>The result of each of the plan's alternatives.</summary>
    /// <param name="outputs">By alternative, then output.</param>
    public static AlternativeResult[] ResultsOf(this Plan plan, Moments[][] outputs, bool fromLongRun = false) =>
        [.. plan.Alternatives.Select((alternative, i) => plan.ResultOf(alternative, outputs[i], fromLongRun))];

    /// <summary>
    /// Replaces the interval of one output, where the procedure knows better than the spread of its replications.
    /// </summary>
    public static AlternativeResult WithHalfWidth(this AlternativeResult result, string output, double? halfWidth)
    {
        var outputs = result.Outputs.ToDictionary();
        outputs[output] = outputs[output] with { HalfWidth = halfWidth };
        return result with { Outputs = outputs };
    }

    /// <summary>The places of all the alternatives, as the study lists them.</summary>
    public static IEnumerable<int> InStudyOrder(this Plan plan) => Enumerable.Range(0, plan.Alternatives.Count);

    /// <param name="values">One for each alternative.</param>
    public static Dictionary<string, T> ByAlternative<T>(this Plan plan, IEnumerable<T> values) =>
        plan.Alternatives.Select(alternative => alternative.Name).Zip(values).ToDictionary();

    /// <summary>The first replication of a rule that a search found, on the common random numbers of a key.</summary>
    public static TracedReplication Trace(this Alternative rule, ulong key) =>
        new(rule.Name, Replications.OnCommonNumbers(rule.Parameters, key, count: 1).Replica(0));
}
