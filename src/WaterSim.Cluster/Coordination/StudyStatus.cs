namespace WaterSim.Cluster.Coordination;

/// <summary>These are stored as numbers, so their order is fixed.</summary>
internal enum StudyState
{
    /// <summary>Never submitted, or deleted.</summary>
    Unknown,
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>Where a study stands. Users see it as JSON, in snake case.</summary>
[Immutable]
internal sealed record StudyStatus(string Id, string Title, StudyState State)
{
    public string? Question { get; init; }

    public DateTimeOffset? Submitted { get; init; }

    public string? Stage { get; init; }

    /// <summary>Of the steps known to be needed so far. It can fall when a stage asks for more.</summary>
    public double Progress { get; init; }

    public long ReplicationsDone { get; init; }

    public long ReplicationsPlanned { get; init; }

    public double StepsPerSecond { get; init; }

    public double? SecondsLeft { get; init; }

    public IReadOnlyList<NamedLeader> Leaders { get; init; } = [];

    /// <summary>An optimisation's running estimate.</summary>
    public double? Objective { get; init; }

    /// <summary>The year that a forecast has reached.</summary>
    public int? Year { get; init; }

    /// <summary>Something that the user should know now, such as a stage of hours.</summary>
    public string? Notice { get; init; }

    public double? CheckpointAgeSeconds { get; init; }

    /// <summary>The silo that coordinates it, while it runs.</summary>
    public string? Coordinator { get; init; }

    /// <summary>Whether this run went on from a checkpoint.</summary>
    public bool Resumed { get; init; }

    public SimulationEffort Effort { get; init; } = new(0, 0, 0);

    public string? Summary { get; init; }

    public Failure? Failure { get; init; }
}

/// <summary>One of the alternatives that are ahead so far.</summary>
internal sealed record NamedLeader(string Name, double Mean, double? HalfWidth);

/// <summary>The simulation done since the study last started or resumed.</summary>
internal sealed record SimulationEffort(double Seconds, long Steps, int Silos);
