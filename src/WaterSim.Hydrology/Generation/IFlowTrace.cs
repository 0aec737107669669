using WaterSim.Core.Random;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// One sequence of a source's columns, step by step. It may be started many times, and then allocates
/// nothing.
/// </summary>
internal interface IFlowTrace
{
    /// <summary>
    /// Values since the start that the inverse Box-Cox transform could not take, and that were put at the end of its
    /// range.
    /// </summary>
    long OutOfRange => 0;

    void Start(ReadOnlySpan<double> parameters, RandomStreams streams);

    /// <summary>Changes the parameters for the steps not yet filled.</summary>
    void SetParameters(ReadOnlySpan<double> parameters);

    /// <summary>
    /// Writes the next <paramref name="steps"/> steps, that of site s at step t to <c>flows[s * stride + t]</c>. The
    /// values do not depend on how the steps are split between calls. Negative flows are written as they are, for the
    /// caller to count.
    /// </summary>
    void Fill(Span<double> flows, int stride, int steps);

    void Save(BinaryWriter writer);

    /// <summary>Called just after <see cref="Start"/> with the saved trace's streams.</summary>
    void Restore(BinaryReader reader);
}
