using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.RunLength;

/// <summary>Estimates every alternative, side by side.</summary>
[Stored("survey")]
internal sealed class EstimationExperiment : Procedure
{
    /// <summary>Of all the estimators' random numbers.</summary>
    public required ulong Key { get; init; }

    public required Estimator[] Estimators { get; init; }

    public override Round? Next()
    {
        var precision = Estimators[0].Precision;
        return ProcedureGroup.Next(Estimators) is { } round
            ? round with
            {
                Work = JobBatch.Pack(round.Work),
                Shorten = Round.Widen(precision.IsRelative ? "relative_precision" : "precision", precision.Amount),
            }
            : null;
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        ProcedureGroup.Accept(Estimators, JobBatch.Unpack(outcomes), elapsed);
}
