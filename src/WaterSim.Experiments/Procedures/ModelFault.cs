using WaterSim.Core.Input;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>The outcome of work at parameters where the model is undefined.</summary>
[Stored("fault")]
internal sealed record ModelFault(string Message, double[] Parameters) : Outcome
{
    /// <summary>Null unless the cause lies in the study, as a division by zero in one of its formulas does.</summary>
    public static ModelFault? Of(ReplicationException exception) =>
        exception.InnerException is InputException cause
            ? new ModelFault(cause.Diagnostics[0].Message, [.. exception.Replica.Parameters])
            : null;
}
