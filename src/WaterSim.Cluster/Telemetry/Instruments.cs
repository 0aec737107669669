using System.Diagnostics.Metrics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Telemetry;

/// <summary>
/// This silo's metrics. No label holds a study's name or identity, so the number of series is bounded.
/// </summary>
internal sealed class Instruments
{
    public const string Name = "WaterSim";

    // A study's own figures are labelled by its place in the list of those followed. Any beyond this many count in the
    // totals only.
    private const int MaxPlaces = 16;

    // Null for a place that is free.
    private readonly List<StudyGauges?> followed = [];
    private readonly Meter meter;
    private readonly Counter<long> steps;

    public Instruments(IMeterFactory meters, ComputePool compute)
    {
        meter = meters.Create(Name);
        steps = meter.CreateCounter<long>(
            "watersim.steps",
            "{step}",
            "Model steps simulated for the studies coordinated here."
        );
        Retries = meter.CreateCounter<long>(
            "watersim.retries",
            "{errand}",
            "Batches sent again because a silo did not answer."
        );
        ComputeSeconds = meter.CreateCounter<double>(
            "watersim.compute.time",
            "s",
            "Time spent simulating, summed over threads."
        );
        meter.CreateObservableGauge(
            "watersim.queue.depth",
            () => compute.QueueDepth,
            "{errand}",
            "Batches waiting for a compute thread."
        );
        AddGaugesOfStudies();
    }

    public Counter<long> Retries { get; }

    public Counter<double> ComputeSeconds { get; }

    /// <summary>Counts a study in the gauges until the result is disposed.</summary>
    public StudyGauges Follow()
    {
        // A counter is absent until its first value, and a rate needs the zero before the first retry.
        Retries.Add(0);

        var gauges = new StudyGauges(this);
        lock (followed)
        {
            int freePlace = followed.IndexOf(null);
            if (freePlace >= 0)
                followed[freePlace] = gauges;
            else
                followed.Add(gauges);
        }

        return gauges;
    }

    private void AddGaugesOfStudies()
    {
        AddTotal("watersim.studies.running", "{study}", "Studies coordinated here.", studies => studies.Count);
        AddTotal("watersim.steps.rate", "{step}/s", "Model steps a second, over the last ten seconds.", studies =>
            studies.Sum(study => study.StepsPerSecond)
        );
        AddTotal("watersim.replications.done", "{replication}", "Replications done by the running studies.", studies =>
            studies.Sum(study => study.ReplicationsDone)
        );
        AddTotal(
            "watersim.replications.planned",
            "{replication}",
            "Replications asked for so far by the running studies.",
            studies => studies.Sum(study => study.ReplicationsPlanned)
        );
        AddTotal("watersim.time_left", "s", "Time until the last running study should end.", studies =>
            studies.Max(study => study.SecondsLeft) ?? 0
        );
        AddTotal("watersim.checkpoint.age", "s", "Age of the oldest checkpoint of a running study.", studies =>
            studies.Max(study => study.CheckpointAgeSeconds) ?? 0
        );

        AddByPlace("watersim.sqg.objective", "An optimisation's running estimate of its objective.", study =>
            study.Objective
        );
        AddByPlace("watersim.forecast.year", "The year that a forecast has reached.", study => study.Year);
    }

    private void AddTotal(string name, string unit, string description, Func<List<StudyStatus>, double> total) =>
        meter.CreateObservableGauge(name, () => total([.. Statuses().OfType<StudyStatus>()]), unit, description);

    private void AddByPlace(string name, string description, Func<StudyStatus, double?> figure) =>
        meter.CreateObservableGauge(name, () => ByPlace(figure), unit: null, description);

    private IEnumerable<Measurement<double>> ByPlace(Func<StudyStatus, double?> figure)
    {
        foreach (var (place, status) in Statuses().Take(MaxPlaces).Index())
        {
            if (status is not null && figure(status) is { } value)
                yield return new Measurement<double>(value, new KeyValuePair<string, object?>("place", place));
        }
    }

    private List<StudyStatus?> Statuses()
    {
        lock (followed)
            return [.. followed.Select(gauges => gauges?.Status)];
    }

    /// <summary>One study's part in the gauges.</summary>
    internal sealed class StudyGauges(Instruments instruments) : IDisposable
    {
        public StudyStatus? Status { get; private set; }

        public void Update(StudyStatus status)
        {
            long newSteps = status.Effort.Steps - (Status?.Effort.Steps ?? 0);
            instruments.steps.Add(Math.Max(0, newSteps));
            Status = status;
        }

        public void Dispose()
        {
            var followed = instruments.followed;
            lock (followed)
                followed[followed.IndexOf(this)] = null;
        }
    }
}
