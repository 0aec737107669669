using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Compiler;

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

    private void CheckObjectives(ReadOnlySpan<double> rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (
                !double.IsFinite(rows[i])
                && info.Outputs[i % info.Outputs.Count].Name is var name
                && objectives.TryGetValue(name, out var where)
            )
            {
                throw new InputException(
                    where,
                    $"The objective \"{name}\" does not come to a finite number.",
                    "Look for a division by an output that can be 0, and guard it: if(x > 0, y / x, 0)."
                );
            }
        }
    }

    private sealed class NetworkRun(NetworkModel model) : IRun
    {
        private LaneSimulation? one,
            independent,
            common;

        private LaneSimulation One => one ??= new LaneSimulation(model.Program, model.Flows, 1);

        public void Start(ReadOnlySpan<double> parameters, RandomStreams streams) => One.Start(parameters, streams);

        public void SetParameters(ReadOnlySpan<double> parameters) => One.SetParameters(parameters);

        public void Advance(long steps) => One.Advance(steps);

        public void Observe(Span<double> outputs) => One.Observe(outputs);

        public byte[] Save()
        {
            using var saved = new MemoryStream();
            using var writer = new BinaryWriter(saved);
            One.Save(writer);
            return saved.ToArray();
        }

        public void Restore(byte[] saved)
        {
            using var reader = new BinaryReader(new MemoryStream(saved));
            One.Restore(reader);
        }

        public void Replicate(ModelInfo info, ReadOnlySpan<Replica> replicas, Span<double> observations)
        {
            bool sharesFlows =
                !info.IsRandom
                || (
                    replicas is [{ Streams: { Common: true } head }, var next, ..]
                    && head.Replication == next.Streams.Replication
                );
            var many = sharesFlows
                ? common ??= new LaneSimulation(model.Program, model.Flows, LaneInterpreter.MaxLanes, isCommon: true)
                : independent ??= new LaneSimulation(model.Program, model.Flows, LaneInterpreter.MaxLanes);
            int width = info.Outputs.Count;
            for (int first = 0; first < replicas.Length; first += LaneInterpreter.MaxLanes)
            {
                int count = Math.Min(LaneInterpreter.MaxLanes, replicas.Length - first);
                var rows = observations.Slice(first * width, count * width);
                many.Start(replicas.Slice(first, count));
                if (info.WarmupSteps > 0)
                {
                    many.Advance(info.WarmupSteps);
                    many.Observe(rows);
                }

                many.Advance(info.Steps);
                many.Observe(rows);
                model.CheckObjectives(rows);
            }
        }
    }
}
