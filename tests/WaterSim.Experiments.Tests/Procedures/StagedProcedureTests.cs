using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Tests.Procedures;

public sealed class StagedProcedureTests
{
    [Fact]
    public void Each_stage_makes_the_next_and_survives_a_checkpoint_between_any_two_rounds()
    {
        Procedure procedure = new Countdown { Stage = new Counting(RoundsLeft: 2) };
        List<string> stages = [];

        while (procedure.Next() is { } round)
        {
            stages.Add(round.Stage);
            procedure.Accept([], TimeSpan.Zero);
            procedure = StoredJson.Read<Procedure>(StoredJson.Write(procedure));
        }

        Assert.Equal(["2 left", "1 left", "launch"], stages);
        Assert.Equal("launched", ((Countdown)procedure).Result.Verdict);
    }

    [Fact]
    public void There_is_no_result_before_the_last_stage()
    {
        var procedure = new Countdown { Stage = new Launching() };

        Assert.False(procedure.IsFinished());
        Assert.Throws<InvalidOperationException>(() => procedure.Result);
    }

    [Fact]
    public void A_finished_procedure_takes_no_more_outcomes()
    {
        var procedure = new Countdown { Stage = new Launched("launched") };

        Assert.Null(procedure.Next());
        Assert.Throws<InvalidOperationException>(() => procedure.Accept([], TimeSpan.Zero));
    }

    [Stored("test-countdown")]
    private sealed class Countdown : StagedProcedure<Launched>;

    [Stored("test-counting")]
    private sealed record Counting(int RoundsLeft) : Stage
    {
        public override Round Ask() => new($"{RoundsLeft} left", []);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
            RoundsLeft > 1 ? new Counting(RoundsLeft - 1) : new Launching();
    }

    [Stored("test-launching")]
    private sealed record Launching : Stage
    {
        public override Round Ask() => new("launch", []);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) => new Launched("launched");
    }

    [Stored("test-launched")]
    private sealed record Launched(string Verdict) : FinalStage;
}
