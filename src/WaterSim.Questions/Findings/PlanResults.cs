using WaterSim.Core.Statistics;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Findings;

/// <summary>Between a plan's names and a procedure's numbers.</summary>
internal static class PlanResults
{
    /// <param name="fromLongRun">
    /// Leaves out the outputs that belong to a whole replication, which a long run does not measure.
    /// </param>
    public static AlternativeResult ResultOf(
        this Plan plan,
        Alternative alternative,
        IReadOnlyList<Moments> outputs,
        bool fromLongRun
    )
    {
        var result = AlternativeResult.Of(plan, alternative, outputs);
        var measured = plan.Model.Info.Outputs.Where(output => !output.IsPathwise);
        return fromLongRun
            ? result with
            {
                Outputs = measured.ToDictionary(output => output.Name, output => result.Outputs[output.Name]),
            }
            : result;
    }

    /// <summary>
    /// Replaces the interval of one output, where the procedure knows better than the spread of its replications.
    /// </summary>
    public static AlternativeResult WithHalfWidth(this AlternativeResult result, string output, double? halfWidth) =>
        result with
        {
            Outputs = result.Outputs.ToDictionary(
                entry => entry.Key,
                entry => entry.Key == output ? entry.Value with { HalfWidth = halfWidth } : entry.Value
            ),
        };

    public static Dictionary<string, T> ByAlternative<T>(this Plan plan, IEnumerable<T> values) =>
        plan.Alternatives.Select(alternative => alternative.Name).Zip(values).ToDictionary();
}
