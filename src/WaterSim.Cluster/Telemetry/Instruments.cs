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

    // Studies beyond this many on one silo count in the totals only.
    private const int Places = 16;

    private readonly List<StudyGauges?> followed = [];
    private readonly Counter<long> steps;

    public Instruments(IMeterFactory meters, ComputePool compute)
    {
        var meter = meters.Create(Name);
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

        Total("watersim.studies.running", "{study}", "Studies coordinated here.", all => all.Count);
        Total("watersim.steps.rate", "{step}/s", "Model steps a second, over the last ten seconds.", all =>
            all.Sum(s => s.StepsPerSecond)
        );
        Total("watersim.replications.done", "{replication}", "Replications done by the running studies.", all =>
            all.Sum(s => s.ReplicationsDone)
        );
        Total(
            "watersim.replications.planned",
            "{replication}",
            "Replications asked for so far by the running studies.",
            all => all.Sum(s => s.ReplicationsPlanned)
        );
        Total("watersim.time_left", "s", "Time until the last running study should end.", all =>
            all.Max(s => s.SecondsLeft) ?? 0
        );
        Total("watersim.checkpoint.age", "s", "Age of the oldest checkpoint of a running study.", all =>
            all.Max(s => s.CheckpointAgeSeconds) ?? 0
        );
        meter.CreateObservableGauge(
            "watersim.sqg.objective",
            () => ByPlace(s => s.Objective),
            null,
            "An optimisation's running estimate of its objective."
        );
        meter.CreateObservableGauge(
            "watersim.forecast.year",
            () => ByPlace(s => s.Year),
            null,
            "The year that a forecast has reached."
        );

        void Total(string name, string unit, string description, Func<List<StudyStatus>, double> measure) =>
            meter.CreateObservableGauge(name, () => measure([.. Statuses().OfType<StudyStatus>()]), unit, description);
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
            if (followed.IndexOf(null) is >= 0 and var free)
                followed[free] = gauges;
            else
                followed.Add(gauges);
        }

        return gauges;
    }

    private List<StudyStatus?> Statuses()
    {
        lock (followed)
            return [.. followed.Select(gauges => gauges?.Status)];
    }

    private IEnumerable<Measurement<double>> ByPlace(Func<StudyStatus, double?> measure) =>
        from entry in Statuses().Take(Places).Index()
        let value = entry.Item is null ? null : measure(entry.Item)
        where value is not null
        select new Measurement<double>(value.Value, new KeyValuePair<string, object?>("place", entry.Index));

    internal sealed class StudyGauges(Instruments instruments) : IDisposable
    {
        public StudyStatus? Status
        {
            get;
            set
            {
                instruments.steps.Add(Math.Max(0, (value?.Effort.Steps ?? 0) - (field?.Effort.Steps ?? 0)));
                field = value;
            }
        }

        public void Dispose()
        {
            lock (instruments.followed)
                instruments.followed[instruments.followed.IndexOf(this)] = null;
        }
    }
}
