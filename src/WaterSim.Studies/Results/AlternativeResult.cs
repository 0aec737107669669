using WaterSim.Core.Statistics;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

/// <summary>One alternative in a result: its parameters, and an estimate of each output.</summary>
internal sealed record AlternativeResult(
    string Name,
    IReadOnlyDictionary<string, double> Parameters,
    long Replications,
    IReadOnlyDictionary<string, Estimate> Outputs
)
{
    public static AlternativeResult Of(Plan plan, Alternative alternative, IReadOnlyList<Moments> outputs)
    {
        var parameters = plan.Parameters.Names.Zip(alternative.Parameters).ToDictionary();
        var outputNames = plan.Model.Info.Outputs.Select(output => output.Name);
        var estimates = outputNames.Zip(outputs.Select(Estimate.Of)).ToDictionary();
        return new AlternativeResult(alternative.Name, parameters, outputs[0].Count, estimates);
    }
}
