using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Comparison;

/// <summary>
/// Ranks two alternatives as Vicens and Schaake do: a pilot of each, and then fresh runs of the lengths that the pilots
/// call for.
/// </summary>
[Stored("duel")]
internal sealed class PairwiseComparison : StagedProcedure<ComparisonResult>
{
    public static PairwiseComparison Start(ComparisonProblem problem) => new() { Stage = new ComparisonPilot(problem) };

    /// <summary>One run of each alternative, whose years show their variances and correlations.</summary>
    [Stored("comparison-pilot")]
    private sealed record ComparisonPilot(ComparisonProblem Problem) : Stage
    {
        public override Round Ask() => new("pilot", [YearByYear(0), YearByYear(1)]);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var firstYears = RunSegmentOutcome.SampleOf(outcomes[0]).Kept[0];
            var secondYears = RunSegmentOutcome.SampleOf(outcomes[1]).Kept[0];
            return new ComparisonRuns(Problem, new PilotAnalysis(Problem, firstYears, secondYears).Design());
        }

        private Work YearByYear(int point)
        {
            var sampling = Problem.Sampling.Fresh("pilot");
            int[] keep = [Problem.Goal.Output];
            return Problem.ByReplications
                ? sampling.Replications(point, 0, Problem.PilotYears, keep)
                : new RunSegment(sampling.LongRun(point), RunPosition.Start, 1, Problem.PilotYears) { Keep = keep };
        }
    }

    /// <summary>One fresh run of each alternative, of the length that the design gives it.</summary>
    [Stored("comparison-runs")]
    private sealed record ComparisonRuns(ComparisonProblem Problem, ComparisonDesign Design) : Stage
    {
        public override Round Ask() =>
            new("comparison", [WholeRun(0), WholeRun(1)])
            {
                Shorten = Round.ShortenByRaising("difference", Problem.Difference),
            };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Moments[][] outputs = [.. outcomes.Select(outcome => RunSegmentOutcome.SampleOf(outcome).Outputs)];
            return new ComparisonResult(Problem, Design, outputs);
        }

        private Work WholeRun(int point) =>
            Problem.ByReplications
                ? Problem.Sampling.Replications(point, 0, Design.Years[point], keep: [])
                : new RunSegment(Problem.Sampling.LongRun(point), RunPosition.Start, Design.Years[point], Periods: 1);
    }
}

/// <summary>The runs of a comparison, and how they ranked the two alternatives.</summary>
/// <param name="Outputs">By alternative, then output.</param>
[Stored("comparison-result")]
internal sealed record ComparisonResult(ComparisonProblem Problem, ComparisonDesign Design, Moments[][] Outputs)
    : FinalStage
{
    /// <summary>0 or 1. A tie goes to the first.</summary>
    [JsonIgnore]
    public int Winner => Score(1) > Score(0) ? 1 : 0;

    [JsonIgnore]
    public int Loser => 1 - Winner;

    /// <summary>How much better the winner's mean was.</summary>
    [JsonIgnore]
    public double Lead => Math.Abs(Score(0) - Score(1));

    private double Score(int alternative) => Problem.Goal.Sign * Outputs[alternative][Problem.Goal.Output].Mean;
}
