using WaterSim.Core.Input;
using WaterSim.Core.Storage;

namespace WaterSim.Experiments.Procedures;

/// <summary>The model is undefined at these parameters.</summary>
[Stored("fault")]
internal sealed record ModelFault(string Message, double[] Parameters) : Outcome
{
    /// <summary>Does some work, and makes a value of any fault that lies in the study.</summary>
    public static T Catch<T>(Func<ModelFault, T> instead, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ReplicationException exception) when (exception.InnerException is InputException input)
        {
            return instead(new ModelFault(input.Diagnostics[0].Message, [.. exception.Replica.Parameters]));
        }
    }
}
