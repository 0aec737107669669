using WaterSim.Core.Random;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// The trace of a stated model whose numbers depend on a study's parameters. The model is built again when they change.
/// </summary>
/// <param name="used">The positions of the parameters that matter.</param>
internal sealed class VaryingTrace(Func<double[], IFlowTrace> build, IReadOnlyList<int> used) : IFlowTrace
{
    // Alternatives take turns on one trace, so a few are kept.
    private const int MaxKept = 64;

    private readonly List<(double[] Parameters, IFlowTrace Trace)> kept = [];
    private IFlowTrace? current;
    private RandomStreams streams;

    public long OutOfRange => current!.OutOfRange;

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        this.streams = streams;
        current = For(parameters);
        current.Start(parameters, streams);
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        var next = For(parameters);
        if (next == current)
            return;

        using var state = new MemoryStream();
        current!.Save(new BinaryWriter(state));
        state.Position = 0;
        next.Start(parameters, streams);
        next.Restore(new BinaryReader(state));
        current = next;
    }

    public void Fill(Span<double> flows, int stride, int steps) => current!.Fill(flows, stride, steps);

    public void Save(BinaryWriter writer) => current!.Save(writer);

    public void Restore(BinaryReader reader) => current!.Restore(reader);

    private IFlowTrace For(ReadOnlySpan<double> parameters)
    {
        foreach (var (known, trace) in kept)
        {
            bool same = true;
            for (int i = 0; same && i < used.Count; i++)
                same = known[used[i]] == parameters[used[i]];
            if (same)
                return trace;
        }

        if (kept.Count == MaxKept)
            kept.RemoveAt(0);
        double[] values = parameters.ToArray();
        kept.Add((values, build(values)));
        return kept[^1].Trace;
    }
}
