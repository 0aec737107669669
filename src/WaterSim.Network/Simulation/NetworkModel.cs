using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Network.Simulation;

/// <summary>A water network, compiled for the outputs that a study reports.</summary>
/// <param name="objectives">Where each output that is a user's formula is written, by name.</param>
internal sealed class NetworkModel(
    ModelInfo info,
    StepProgram program,
    IFlowSource? flows,
    IReadOnlyDictionary<string, Location> objectives
) : IModel
{
    public ModelInfo Info => info;

    public StepProgram Program => program;

    public IFlowSource? Flows => flows;

    public IRun CreateRun() => new NetworkRun(this);

    public long StepsIn(long years) => program.Clock.Timeline.StepsIn(years);

    /// <exception cref="InputException">An objective is not a finite number in one of the rows of outputs.</exception>
    public void CheckObjectives(ReadOnlySpan<double> rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (double.IsFinite(rows[i]))
                continue;

            string name = info.Outputs[i % info.Outputs.Count].Name;
            if (objectives.TryGetValue(name, out var where))
            {
                throw new InputException(
                    where,
                    $"The objective \"{name}\" does not come to a finite number.",
                    "Look for a division by an output that can be 0, and guard it: if(x > 0, y / x, 0)."
                );
            }
        }
    }
}
