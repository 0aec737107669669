using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>
/// Where a model's flows come from: a record replayed, or a generator. Immutable, and shared between threads.
/// </summary>
internal interface IFlowSource
{
    /// <summary>Random channels from here up are left to the model that uses the flows.</summary>
    const int FirstFreeChannel = 1 << 20;

    IReadOnlyList<SourceColumn> Columns { get; }

    /// <summary>The names of the columns.</summary>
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
