using WaterSim.Core.Random;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// The trace of a stated model whose numbers depend on a study's parameters. The model is built again when they change.
/// </summary>
/// <param name="parametersUsed">The positions of the parameters that matter.</param>
internal sealed class ParameterisedTrace(Func<double[], IFlowTrace> build, IReadOnlyList<int> parametersUsed)
    : IFlowTrace
{
    // Alternatives take turns on one trace, so a few are kept.
    private const int MaxKept = 64;

    private readonly List<(double[] Parameters, IFlowTrace Trace)> kept = [];
    private IFlowTrace? current;
    private RandomStreams streams;

    public long OutOfRange => Current.OutOfRange;

    private IFlowTrace Current => current ?? throw new InvalidOperationException("The trace has not been started.");

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        this.streams = streams;
        current = TraceFor(parameters);
        current.Start(parameters, streams);
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        var next = TraceFor(parameters);
        if (next == current)
            return;

        // The new model goes on from the old one's state.
        using var state = new MemoryStream();
        Current.Save(new BinaryWriter(state));
        state.Position = 0;
        next.Start(parameters, streams);
        next.Restore(new BinaryReader(state));
        current = next;
    }

    public void Fill(Span<double> flows, int stride, int steps) => Current.Fill(flows, stride, steps);

    public void Save(BinaryWriter writer) => Current.Save(writer);

    public void Restore(BinaryReader reader) => Current.Restore(reader);

    private IFlowTrace TraceFor(ReadOnlySpan<double> parameters)
    {
        foreach (var (keptParameters, keptTrace) in kept)
        {
            if (GiveSameModel(keptParameters, parameters))
                return keptTrace;
        }

        if (kept.Count == MaxKept)
            kept.RemoveAt(0);
        double[] values = parameters.ToArray();
        var trace = build(values);
        kept.Add((values, trace));
        return trace;
    }

    private bool GiveSameModel(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int i = 0; i < parametersUsed.Count; i++)
        {
            if (a[parametersUsed[i]] != b[parametersUsed[i]])
                return false;
        }

        return true;
    }
}
