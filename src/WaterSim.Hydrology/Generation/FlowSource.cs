using WaterSim.Hydrology.Calendars;

namespace WaterSim.Hydrology.Generation;

/// <summary>An <see cref="IFlowSource"/> that can be copied with a change, such as another unit or climate.</summary>
internal sealed record FlowSource(Func<IFlowTrace> TraceFactory) : IFlowSource
{
    public required IReadOnlyList<SourceColumn> Columns { get; init; }

    public IReadOnlyList<string> Sites => [.. Columns.Select(column => column.Name)];

    public required TimeStep Step { get; init; }

    public required DateOnly Start { get; init; }

    public long? Length { get; init; }

    public bool IsRandom { get; init; } = true;

    public bool IsStationary { get; init; } = true;

    public IReadOnlyList<int> ParametersUsed { get; init; } = [];

    public StepCalendar Calendar => new(Step, Start);

    public IFlowTrace CreateTrace() => TraceFactory();
}
