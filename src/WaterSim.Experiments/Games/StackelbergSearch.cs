using WaterSim.Core.Storage;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>A leader's choice with the followers' response to it, and the leader's score there.</summary>
internal sealed record LeaderChoice(double[] Parameters, double Score);

/// <summary>
/// Searches a leader's variables one at a time, first from end to end and then ever closer. At each trial the followers
/// settle again, from the same point and on the same random numbers, so that trials differ by the policy alone.
/// </summary>
[Stored("lead")]
internal sealed class StackelbergSearch : Procedure
{
    private const int Intervals = 4,
        Sweeps = 4;
    private const double SearchShare = 0.25,
        SampleShare = 0.25;

    public required Game Game { get; init; }

    /// <summary>Where the followers settled under the leader's starting policy.</summary>
    public required double[] Origin { get; init; }

    public SqgSearch[] Trials { get; set; } = [];

    public List<LeaderChoice> Tried { get; init; } = [];

    /// <summary>Counts the variables searched, sweep after sweep.</summary>
    public int Turn { get; set; }

    private Player Leader => Game.Leader!;

    public double[] Best() => Tried.MaxBy(policy => policy.Score)?.Parameters ?? Origin;

    /// <summary>Sets up the next turn that has a policy to try, if there is one.</summary>
    public StackelbergSearch Begin()
    {
        for (int size = Leader.Region.Size; Turn < Sweeps * size; Turn++)
        {
            var (sweep, variable) = Math.DivRem(Turn, size);
            double reach = 1.0 / (Intervals << sweep);
            double[] centre = Leader.Moved(Origin, Leader.PointIn(Best()));
            var points =
                sweep == 0
                    ? Leader.Along(centre, variable, Intervals)
                    : Leader.Along(centre, variable, 0, -reach, reach);
            Trials =
            [
                .. (Turn == 0 ? points.Prepend(Origin) : points).Select(point =>
                    Game.Play(point, "response", 0, SearchShare)
                ),
            ];
            if (Trials.Length > 0)
                return this;
        }

        Trials = [];
        return this;
    }

    public override Round? Next() =>
        Trials.Length == 0 ? null
        : ProcedureGroup.Next(Trials) is { } search ? search with { Stage = "responses to policies", Objective = null }
        : new Round(
            "responses to policies",
            [
                .. Trials.Select(trial => new FallibleReplications(
                    Game.Request(trial.EndParameters, "policies", 0, SampleShare)
                )),
            ]
        );

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (ProcedureGroup.Next(Trials) is not null)
        {
            ProcedureGroup.Accept(Trials, outcomes, elapsed);
            return;
        }

        foreach (var (trial, outcome) in Trials.Zip(outcomes))
        {
            if (outcome is Sample sample)
                Tried.Add(
                    new LeaderChoice(trial.EndParameters, Leader.Goal.Sign * sample.Outputs[Leader.Goal.Output].Mean)
                );
        }

        Turn++;
        Begin();
    }
}
