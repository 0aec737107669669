using WaterSim.Core.Statistics;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Results;

internal sealed record AlternativeResult(
    string Name,
    IReadOnlyDictionary<string, double> Parameters,
    long Replications,
    IReadOnlyDictionary<string, Estimate> Outputs
)
{
    public static AlternativeResult Of(Plan plan, Alternative alternative, IReadOnlyList<Moments> outputs) =>
        new(
            alternative.Name,
            plan.Parameters.Names.Zip(alternative.Parameters).ToDictionary(),
            outputs[0].Count,
            plan.Model.Info.Outputs.Zip(outputs, (output, moments) => (output.Name, Estimate.Of(moments)))
                .ToDictionary()
        );
}
