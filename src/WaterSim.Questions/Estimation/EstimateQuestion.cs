using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.RunLength;
using WaterSim.Experiments.Sampling;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Estimation;

/// <summary>What is the mean of an output, to a stated precision?</summary>
/// <param name="output">Its direction plays no part.</param>
internal sealed class EstimateQuestion(Objective output, EstimationRequirement requirement) : Question
{
    public required bool IsSingleRun { get; init; }

    /// <summary>The size of the pilot: years for a single run, and otherwise replications.</summary>
    public required long Pilot { get; init; }

    /// <summary>Null to extend all replications where the model allows it.</summary>
    public required ReplicationExtension? StatedExtension { get; init; }

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        if (IsSingleRun)
        {
            LongRunKeys.CheckSingleRun(plan, requirement.Output, output.Where, diagnostics);
            return;
        }

        bool mustRunOn = StatedExtension is ReplicationExtension.All or ReplicationExtension.One;
        if (mustRunOn && LongRunKeys.LongRunFault(plan, requirement.Output) is { } fault)
        {
            const string Fix = "Use \"extend: none\", which adds more of them.";
            diagnostics.Error(output.Where, $"Extending replications {fault}", Fix);
        }

        long pilotYears = Pilot * plan.Model.Info.YearsEach();
        if (requirement.MaxYears < pilotYears)
        {
            diagnostics.Error(
                output.Where,
                $"\"max_years\" cannot cover the pilot, which takes {pilotYears:N0} years.",
                "Raise it, or lower \"replications\"."
            );
        }
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        var model = plan.Model.Info;
        var sampling = SamplingDesign.Of(model, plan.Points(), Seeds.Derive(seed, "estimate"), common: false);
        return new EstimationExperiment
        {
            Key = sampling.Key,
            Precision = requirement.Precision,
            Estimators = [.. sampling.Points.Select((_, point) => StartEstimator(model, sampling.Subset([point])))],
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new EstimateFinding(plan, output, StatedExtension, (EstimationExperiment)finished).Write();

    public override AuditClaim Claim(Plan plan) =>
        new($"gives an interval that covers the true mean {output.Name}", requirement.Precision.Confidence)
        {
            OnLongRuns = IsSingleRun || ExtensionFor(plan.Model.Info) != ReplicationExtension.None,
        };

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        var measurements = ((EstimationExperiment)finished).Measurements();
        int covered = measurements.Zip(reference.OfAlternatives, Covers).Count(covers => covers);
        return new RepeatVerdict((double)covered / measurements.Length)
        {
            Means = [("half_width", measurements.Average(measurement => measurement.HalfWidth))],
        };
    }

    private bool Covers(Measurement measurement, double[] trueMeans)
    {
        var interval = Interval.Around(measurement.Outputs[requirement.Output].Mean, measurement.HalfWidth);
        return RepeatVerdict.Covers(interval, trueMeans[requirement.Output]);
    }

    private ReplicationExtension ExtensionFor(ModelInfo model)
    {
        var usual = model.HasLongRun(requirement.Output) ? ReplicationExtension.All : ReplicationExtension.None;
        return StatedExtension ?? usual;
    }

    private Estimator StartEstimator(ModelInfo model, SamplingDesign onePoint)
    {
        if (IsSingleRun)
            return SingleRunEstimator.Start(requirement, onePoint.LongRun(0), model.StepsPerYear, Pilot);

        var extension = ExtensionFor(model);
        if (extension == ReplicationExtension.None)
            return SequentialEstimator.Start(requirement, onePoint, model, Pilot);
        return ReplicatedEstimator.Start(requirement, onePoint, (int)Pilot, model.YearsEach(), extension);
    }
}
