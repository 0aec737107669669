using WaterSim.Core.Models;

namespace WaterSim.Network.Tests.Simulation;

public sealed class RunTests
{
    [Theory]
    [InlineData("replay-nile.yaml")]
    [InlineData("replay-basin.yaml")]
    public void Replays_match_an_independent_linear_program(string name)
    {
        var study = Study.Load(name);
        var expected = Repository.Reference("replays.csv").Where(row => row["study"] == name).ToList();

        Assert.NotEmpty(expected);
        foreach (var row in expected)
        {
            double actual = study.Outputs(study.Plan.Alternatives.ToList().FindIndex(alternative => alternative.Name == row["alternative"]))[row["output"]];
            Assert.Equal(double.Parse(row["value"]), actual, 1e-6 * Math.Max(1, Math.Abs(actual)));
        }
    }

    [Theory]
    [InlineData("bench-31.yaml", false)]
    [InlineData("many-plans.yaml", false)]
    [InlineData("many-plans.yaml", true)]
    public void Lanes_give_the_bits_of_lone_runs(string name, bool common)
    {
        var study = Study.Load(name, "model.years=6");
        var (model, count) = (study.Plan.Model, study.Plan.Alternatives.Count);
        Replica[] replicas = [.. Enumerable.Range(0, 93).Select(i => study.Replica(i * 37 % count, count > 1 ? i / 7 : i, common))];
        var together = new double[replicas.Length * model.Info.Outputs.Count];
        var run = model.CreateRun();

        run.Replicate(model.Info, replicas, together);

        Assert.Equal(replicas.SelectMany(replica => Alone(model, run, replica)), together);
    }

    [Theory]
    [InlineData("bench-31.yaml")]
    [InlineData("replay-basin.yaml")]
    public void A_run_may_be_split_saved_and_restored_at_any_step(string name)
    {
        var study = Study.Load(name, "model.years=50", "model.warmup_years=0");
        var (model, replica) = (study.Plan.Model, study.Replica());
        var run = model.CreateRun();
        run.Start(replica.Parameters, replica.Streams);
        foreach (int steps in (int[])[0, 1, 7, 232, 1, 300, 59])
        {
            run.Advance(steps);
            byte[] saved = run.Save();
            run = model.CreateRun();
            run.Start(replica.Parameters, replica.Streams);
            run.Restore(saved);
        }

        var outputs = new double[model.Info.Outputs.Count];
        run.Observe(outputs);
        Assert.Equal(Alone(model, model.CreateRun(), replica), outputs);
    }

    [Theory]
    [InlineData("bench-31.yaml")]
    [InlineData("many-plans.yaml")]
    public void Steps_and_replications_allocate_nothing(string name)
    {
        var study = Study.Load(name, "model.years=5");
        var (model, run) = (study.Plan.Model, study.Plan.Model.CreateRun());
        Replica[] replicas = [.. Enumerable.Range(0, 50).Select(i => study.Replica(0, i))];
        var rows = new double[replicas.Length * model.Info.Outputs.Count];
        Work();

        long before = GC.GetAllocatedBytesForCurrentThread();
        Work();

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

        void Work()
        {
            run.Replicate(model.Info, replicas, rows);
            run.Start(replicas[0].Parameters, replicas[0].Streams);
            for (int step = 0; step < 1000; step++)
            {
                run.SetParameters(replicas[0].Parameters);
                run.Advance(1);
                run.Observe(rows);
            }
        }
    }

    [Fact]
    public void New_parameters_apply_from_the_next_step_and_keep_the_state()
    {
        var study = Study.Of("""
            step: year
            years: 3
            parameters: {want: 10, size: 100}
            nodes:
              dam: {type: reservoir, capacity: size, initial: 100}
              town: {type: demand, demand: want, deficit_cost: 1}
            links: [{from: dam, to: town}]
            """);
        var run = study.Plan.Model.CreateRun();
        var outputs = new double[study.Plan.Model.Info.Outputs.Count];
        run.Start([10, 100], default);
        run.Advance(1);
        run.Observe(outputs);

        run.SetParameters([25, 80]);
        run.Advance(1);
        run.Observe(outputs);

        Assert.Equal(65, outputs[study.Plan.Model.Info.Outputs.ToList().FindIndex(output => output.Name == "dam.storage")]);
    }

    [Fact]
    public void Identical_alternatives_replay_identically()
    {
        var study = Study.Load("replay-basin.yaml", "alternatives={a: {}, b: {}, c: {}}");

        Assert.Equal(study.Series(0), study.Series(1));
        Assert.Equal(study.Series(0), study.Series(2));
    }

    private static double[] Alone(IModel model, IRun run, Replica replica)
    {
        var outputs = new double[model.Info.Outputs.Count];
        run.Start(replica.Parameters, replica.Streams);
        run.Advance(model.Info.WarmupSteps);
        run.Observe(outputs);
        run.Advance(model.Info.Steps);
        run.Observe(outputs);
        return outputs;
    }
}
