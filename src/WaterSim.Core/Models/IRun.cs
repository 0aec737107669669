using WaterSim.Core.Random;

namespace WaterSim.Core.Models;

/// <summary>
/// One simulation in progress. What it observes depends only on its parameters and random streams:
/// never on what it ran before, nor on how its steps are split between calls, saves and restores.
/// </summary>
public interface IRun
{
    /// <summary>Goes back to the first step of the warm-up, forgetting everything.</summary>
    void Start(ReadOnlySpan<double> parameters, RandomStreams streams);

    /// <summary>Changes the parameters between two steps, and keeps the state.</summary>
    void SetParameters(ReadOnlySpan<double> parameters);

    /// <summary>Simulates more steps. A run may go on past the length of a replication.</summary>
    void Advance(long steps);

    /// <summary>
    /// Writes each output for the steps since the last observation (a mean per year, unless the output says otherwise),
    /// and begins a new period.
    /// </summary>
    void Observe(Span<double> outputs);

    /// <summary>Everything that <see cref="Restore"/> needs, but for the parameters and streams.</summary>
    byte[] Save();

    /// <summary>
    /// Continues a saved run. Called just after <see cref="Start"/> with the saved run's streams and latest parameters.
    /// </summary>
    void Restore(byte[] saved);

    /// <summary>
    /// Runs whole replications and writes one row of outputs for each. A model overrides this only for speed, and gives
    /// the same bits. Replicas that share their random numbers come next to each other.
    /// </summary>
    void Replicate(ModelInfo info, ReadOnlySpan<Replica> replicas, Span<double> observations)
    {
        int width = info.Outputs.Count;
        for (int i = 0; i < replicas.Length; i++)
        {
            var row = observations.Slice(i * width, width);
            Start(replicas[i].Parameters, replicas[i].Streams);
            if (info.WarmupSteps > 0)
            {
                Advance(info.WarmupSteps);
                Observe(row);
            }

            Advance(info.Steps);
            Observe(row);
        }
    }
}
