using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.RunLength;

/// <summary>Estimates the mean of every alternative, side by side.</summary>
[Stored("survey")]
internal sealed class EstimationExperiment : Procedure
{
    /// <summary>The key of all the estimators' random numbers.</summary>
    public required ulong Key { get; init; }

    public required Precision Precision { get; init; }

    /// <summary>One for each alternative.</summary>
    public required Estimator[] Estimators { get; init; }

    public override Round? Next()
    {
        if (ProcedureGroup.Next(Estimators) is not { } round)
            return null;

        string studyKey = Precision.IsRelative ? "relative_precision" : "precision";
        return round with
        {
            Work = JobBatch.Pack(round.Work),
            Shorten = Round.ShortenByRaising(studyKey, Precision.Amount),
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        ProcedureGroup.Accept(Estimators, JobBatch.Unpack(outcomes), elapsed);

    /// <summary>Each alternative's, once all have finished.</summary>
    public Measurement[] Measurements() => [.. Estimators.Select(estimator => estimator.Result)];
}
