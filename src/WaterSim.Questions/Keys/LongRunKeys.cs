using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Sampling;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Keys;

/// <summary>The keys of the questions that can observe one long run in place of replications.</summary>
internal static class LongRunKeys
{
    public const string ByReplications = "replications";
    public const string BySingleRun = "single-run";

    private const long DefaultYearsLimit = 1_000_000_000;
    private const long MaxYearsLimit = 1_000_000_000_000;

    /// <summary>The values of <c>method</c>.</summary>
    public static ChoiceSchema Methods { get; } = new(ByReplications, BySingleRun);

    public static KeySchema MaxYears { get; } =
        new("max_years", Schema.Integer, "The work limit for one alternative; a billion years by default.");

    public static bool ReadIsSingleRun(Section question) => question["method"]?.Choice(Methods.Words) == BySingleRun;

    /// <param name="min">The years that the question needs in any case.</param>
    public static long ReadMaxYears(Section question, long min) =>
        question[MaxYears.Name]?.Integer(min, MaxYearsLimit) ?? Math.Max(DefaultYearsLimit, min);

    /// <summary>Reports why <c>method: single-run</c> cannot measure an output, if it cannot.</summary>
    public static void CheckSingleRun(Plan plan, int output, Location where, Diagnostics diagnostics)
    {
        if (LongRunFault(plan, output) is { } fault)
            diagnostics.Error(where, $"\"method: single-run\" {fault}", "Use \"method: replications\".");
    }

    /// <summary>
    /// Why an output cannot be measured on one long run, as the rest of a sentence that begins with what needs one.
    /// Null if it can.
    /// </summary>
    public static string? LongRunFault(Plan plan, int output)
    {
        var model = plan.Model.Info;
        if (model.HasLongRun(output))
            return null;
        if (model.Outputs[output].IsPathwise)
            return $"needs one long run, but \"{model.Outputs[output].Name}\" belongs to a whole replication.";

        return "needs one long random run, "
            + "but this model replays a record, changes with time or runs only whole replications.";
    }
}
