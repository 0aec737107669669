using WaterSim.Core.Models;

namespace WaterSim.Experiments.Library;

/// <summary>A model of one step and one output, whose only parameter is the number of an alternative.</summary>
internal sealed class DelegateModel(Func<int, ReplicationRandom, double> replicate) : IModel
{
    public ModelInfo Info { get; } =
        new()
        {
            Outputs = [new Output("value", IsPathwise: true)],
            Steps = 1,
            CanRunOn = false,
        };

    public static double[] ParametersOf(int alternative) => [alternative];

    public static int AlternativeOf(Replica replica) => (int)replica.Parameters[0];

    public IRun CreateRun() => new DelegateRun(replicate);

    /// <summary>Calls the user's function once for each replication.</summary>
    private sealed class DelegateRun(Func<int, ReplicationRandom, double> replicate) : WholeRun
    {
        private readonly ReplicationRandom random = new();

        public override void Observe(Span<double> outputs)
        {
            random.Restart(Replica.Streams.Stream(0));
            outputs[0] = replicate(AlternativeOf(Replica), random);
        }
    }
}
