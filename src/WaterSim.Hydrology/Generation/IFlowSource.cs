using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Where a model's flows come from: a record replayed, or a generator. Immutable, and shared between threads.
/// </summary>
internal interface IFlowSource
{
    /// <summary>Random channels from here up are left to the model that uses the flows.</summary>
    const int FirstFreeChannel = 1 << 20;

    IReadOnlyList<string> Sites { get; }

    TimeStep Step { get; }

    /// <summary>The first day of the first step.</summary>
    DateOnly Start { get; }

    /// <summary>How many steps there are; null if there is no end.</summary>
    long? Length { get; }

    bool IsRandom { get; }

    /// <summary>False if the flows have a trend or wander, so that a long run has no mean.</summary>
    bool IsStationary { get; }

    /// <summary>
    /// The study's parameters that change the flows, by position. Where there are none, one trace serves every
    /// alternative under common random numbers.
    /// </summary>
    IReadOnlyList<int> ParametersUsed { get; }

    IFlowTrace CreateTrace();
}

/// <summary>
/// One sequence of flows, as volumes per step in the model's unit. It may be started many times, and then allocates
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
