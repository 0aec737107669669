using WaterSim.Core.Storage;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>
/// Finds the leader's best policy. It searches the leader's variables one at a time, first from end to end and then
/// ever closer. Under each policy the followers settle again, from the same point and on the same random numbers, so
/// that trials differ by the policy alone.
/// </summary>
[Stored("lead")]
internal sealed class StackelbergSearch : StagedProcedure<StackelbergResult>
{
    private const int Sweeps = 4;
    private const int IntervalsOfFirstSweep = 4;
    private const string StageName = "responses to policies";

    // A trial has these shares of a full search, and of the validation's replications.
    private const double SearchShare = 0.25;
    private const double SampleShare = 0.25;

    /// <param name="origin">Where the followers settled under the leader's starting policy.</param>
    public static StackelbergSearch Start(Game game, Player leader, double[] origin) =>
        new() { Stage = new PolicyTrials(game, leader, origin, Tried: []).FromTurn(0) };

    /// <summary>A policy with the followers' response to it, and the leader's score there.</summary>
    private sealed record TriedPolicy(double[] Parameters, double Score);

    /// <summary>
    /// The search so far. Each turn tries some values of one variable, and a sweep is a turn for each.
    /// </summary>
    private sealed record PolicyTrials(Game Game, Player Leader, double[] Origin, TriedPolicy[] Tried)
    {
        private double[] Best => Tried.MaxBy(policy => policy.Score)?.Parameters ?? Origin;

        /// <summary>The first turn from this one on that has a policy to try, or else the result.</summary>
        public Stage FromTurn(int first)
        {
            for (int turn = first; turn < Sweeps * Leader.Region.Dimension; turn++)
            {
                SqgSearch[] responses = [.. PoliciesOf(turn).Select(StartResponse)];
                if (responses.Length > 0)
                    return new AwaitingResponses(this, turn, responses);
            }

            double[] best = Best;
            var others = Tried.Select(policy => policy.Parameters).Where(parameters => !parameters.SequenceEqual(best));
            return new StackelbergResult(best, [.. others]);
        }

        private IEnumerable<double[]> PoliciesOf(int turn)
        {
            var (sweep, variable) = Math.DivRem(turn, Leader.Region.Dimension);
            double[] centre = Leader.MovedTo(Origin, Leader.PointIn(Best));
            if (sweep == 0)
            {
                var wholeRange = Leader.MovesAlong(centre, variable, IntervalsOfFirstSweep, offsets: []);
                return turn == 0 ? wholeRange.Prepend(Origin) : wholeRange;
            }

            // Each later sweep halves the spacing.
            double spacing = Math.ScaleB(1.0 / IntervalsOfFirstSweep, -sweep);
            return Leader.MovesAlong(centre, variable, intervals: 0, [-spacing, spacing]);
        }

        private SqgSearch StartResponse(double[] policy) => Game.StartSearch(policy, "response", 0, SearchShare);
    }

    /// <summary>The followers settle under each of one turn's policies.</summary>
    /// <param name="Responses">The followers' search under each of this turn's policies.</param>
    [Stored("lead-responses")]
    private sealed record AwaitingResponses(PolicyTrials Trials, int Turn, SqgSearch[] Responses) : Stage
    {
        public override Round Ask() => ProcedureGroup.Ask(Responses) with { Stage = StageName, Objective = null };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            ProcedureGroup.Accept(Responses, outcomes, elapsed);
            if (!ProcedureGroup.IsFinished(Responses))
                return this;
            return new ScoringPolicies(Trials, Turn, [.. Responses.Select(response => response.EndParameters)]);
        }
    }

    /// <summary>Measures the leader's objective under each of one turn's policies.</summary>
    /// <param name="Policies">This turn's, each with the followers' response.</param>
    [Stored("lead-scores")]
    private sealed record ScoringPolicies(PolicyTrials Trials, int Turn, double[][] Policies) : Stage
    {
        public override Round Ask()
        {
            var requests = Policies.Select(policy => Trials.Game.Request(policy, "policies", 0, SampleShare));
            return new Round(StageName, [.. requests.Select(request => new FallibleReplications(request))]);
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            var goal = Trials.Leader.Goal;
            List<TriedPolicy> tried = [.. Trials.Tried];
            foreach (var (policy, outcome) in Policies.Zip(outcomes))
            {
                if (outcome is Sample sample)
                    tried.Add(new TriedPolicy(policy, goal.Sign * sample.Outputs[goal.Output].Mean));
            }

            var trials = Trials with { Tried = [.. tried] };
            return trials.FromTurn(Turn + 1);
        }
    }
}

/// <summary>The policies that a leader tried: all the model's parameters, with the followers' response.</summary>
[Stored("lead-result")]
internal sealed record StackelbergResult(double[] Best, double[][] Others) : FinalStage;
