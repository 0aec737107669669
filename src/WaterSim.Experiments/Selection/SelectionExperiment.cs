using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.RunLength;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// A whole selection: a pilot for the length of batches if observations come from long runs, then the check of any
/// constraints, then the choice among the feasible. Each part has its own random numbers, and the last two share the
/// error equally.
/// </summary>
[Stored("contest")]
internal sealed class SelectionExperiment : Procedure
{
    // A batch lasts this many correlation times, which leaves its variance about 2% short.
    private const int CorrelationTimes = 20,
        MaxPilots = 10,
        PilotYears = 1024;

    public required SamplingDesign Source { get; set; }

    public required SelectionRequirement Requirement { get; init; }

    public required SelectionMethod Method { get; init; }

    public Constraint[] Constraints { get; init; } = [];

    public bool IsRandom { get; init; } = true;

    /// <summary>Set by <see cref="WithBatchPilot"/>.</summary>
    public Estimator[] Pilots { get; set; } = [];

    public double StepsPerYear { get; set; }

    public Feasibility? Feasibility { get; set; }

    /// <summary>Its points are the feasible ones. Null at the end if there are none.</summary>
    public Selector? Selector { get; set; }

    /// <summary>Every observation made, by point and then output.</summary>
    [JsonIgnore]
    public Moments[][] Outputs
    {
        get
        {
            if (Feasibility is null)
                return Selector!.Outputs;
            Moments[][] outputs = [.. Feasibility.Sampler.Outputs];
            foreach (var (point, more) in Feasibility.Feasible.Zip(IsRandom ? Selector?.Outputs ?? [] : []))
                outputs[point] = [.. outputs[point].Zip(more, (first, second) => first.Merge(second))];
            return outputs;
        }
    }

    /// <summary>Starts with observations as <see cref="Source"/> gives them.</summary>
    public SelectionExperiment Begin()
    {
        if (Constraints.Length == 0)
        {
            Selector = Create(Source, Requirement);
            return this;
        }

        Feasibility = new Feasibility
        {
            Sampler = FirstStage(Source.Fresh("constraints", [.. Enumerable.Range(0, Source.Points.Length)])),
            Constraints = Constraints,
            Error = (1 - Requirement.Probability) / 2,
            Limit = Requirement.Limit / 2,
            Lengthens = Method == SelectionMethod.Auto && IsRandom,
        };
        return this;
    }

    /// <summary>
    /// Starts by measuring how long the batches of a few points, evenly spread, must be to be nearly independent.
    /// </summary>
    public SelectionExperiment WithBatchPilot(double stepsPerYear)
    {
        int count = Math.Min(MaxPilots, Source.Points.Length);
        var source = Source.Fresh(
            "batch pilot",
            [.. Enumerable.Range(0, count).Select(i => i * (Source.Points.Length - 1) / Math.Max(1, count - 1))]
        );
        var anyPrecision = new Precision(Requirement.Goal.Output, double.MaxValue, false, 0.95, long.MaxValue);
        StepsPerYear = stepsPerYear;
        Pilots =
        [
            .. source.Points.Select(
                (_, i) =>
                    new SingleRunEstimator
                    {
                        Precision = anyPrecision,
                        Replica = source.Run(i),
                        StepsPerYear = stepsPerYear,
                        Years = PilotYears,
                    }
            ),
        ];
        return this;
    }

    public override Round? Next() =>
        Selector is not null ? Selector.Next()
        : Feasibility is not null ? Feasibility.Next()
        : ProcedureGroup.Next(Pilots);

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (Selector is not null)
        {
            Selector.Accept(outcomes, elapsed);
        }
        else if (Feasibility is not null)
        {
            Feasibility.Accept(outcomes, elapsed);
            if (Feasibility.Next() is null && Feasibility.Feasible is [_, ..] feasible)
            {
                var rest = Requirement with
                {
                    Probability = (1 + Requirement.Probability) / 2,
                    Limit = Requirement.Limit - Feasibility.Sampler.Observations,
                };
                Selector = Create(Source.Fresh("feasible", feasible), rest);
            }
        }
        else
        {
            ProcedureGroup.Accept(Pilots, outcomes, elapsed);
            if (ProcedureGroup.Next(Pilots) is not null)
                return;
            double correlationTime = Pilots.Max(pilot =>
                pilot.Measurement is { AnnualVariance: > 0 } found ? found.M / found.AnnualVariance.Value : 1
            );
            long years = (long)Math.Ceiling(CorrelationTimes * Math.Max(1, correlationTime));
            Source = Source with { BatchYears = years, StepsEach = years * StepsPerYear };
            Begin();
        }
    }

    private Selector Create(SamplingDesign source, SelectionRequirement promise) =>
        IsRandom
            ? Selector.Create(Method, source, promise)
            : new DeterministicSelector
            {
                Sampler = FirstStage(source),
                Requirement = promise,
                Asked = Method,
            };

    private Sampler FirstStage(SamplingDesign source) => Sampler.Asking(source, IsRandom ? Requirement.FirstStage : 1);
}
