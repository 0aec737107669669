using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Simulation;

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
            int alternative = study.Plan.Alternatives.ToList().FindIndex(each => each.Name == row["alternative"]);
            double actual = study.Outputs(alternative)[row["output"]];
            Assert.Equal(double.Parse(row["value"]), actual, 1e-6 * Math.Max(1, Math.Abs(actual)));
        }
    }

    [Theory]
    [InlineData("bench-31.yaml", false)]
    [InlineData("bench-301.yaml", false)]
    [InlineData("basins/loops.yaml", false)]
    [InlineData("many-plans.yaml", false)]
    [InlineData("many-plans.yaml", true)]
    public void Lanes_give_the_bits_of_lone_runs(string name, bool common)
    {
        var study = Study.Load(name, "model.years=6");
        var model = study.Plan.Model;
        int count = study.Plan.Alternatives.Count;
        Replica[] replicas =
        [
            .. Enumerable.Range(0, 93).Select(i => study.Replica(i * 37 % count, count > 1 ? i / 7 : i, common)),
        ];
        var together = new double[replicas.Length * model.Info.Outputs.Count];
        var run = model.CreateRun();

        run.Replicate(model.Info, replicas, together);

        Assert.Equal(replicas.SelectMany(replica => Alone(model, run, replica)), together);
    }

    [Theory]
    [InlineData("bench-31.yaml")]
    [InlineData("bench-301.yaml")]
    [InlineData("basins/loops.yaml")]
    [InlineData("replay-basin.yaml")]
    public void A_run_may_be_split_saved_and_restored_at_any_step(string name)
    {
        var study = Study.Load(name, "model.years=50", "model.warmup_years=0");
        var model = study.Plan.Model;
        var replica = study.Replica();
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
    [InlineData("bench-301.yaml")]
    [InlineData("basins/loops.yaml")]
    [InlineData("many-plans.yaml")]
    public void Steps_and_replications_allocate_nothing(string name)
    {
        var study = Study.Load(name, "model.years=5");
        var model = study.Plan.Model;
        var run = model.CreateRun();
        Replica[] replicas = [.. Enumerable.Range(0, 50).Select(i => study.Replica(0, i))];
        var rows = new double[replicas.Length * model.Info.Outputs.Count];
        study.Compile();
        Work();

        Assert.Equal(0, BytesAllocatedBy(Work));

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
    public void One_small_allocation_is_counted() =>
        Assert.InRange(BytesAllocatedBy(() => GC.KeepAlive(new byte[1])), 1, 100);

    [Fact]
    public void New_parameters_apply_from_the_next_step_and_keep_the_state()
    {
        var study = Study.Of(
            """
            step: year
            years: 3
            parameters: {want: 10, size: 100}
            nodes:
              dam: {type: reservoir, capacity: size, initial: 100}
              town: {type: demand, demand: want, deficit_cost: 1}
            links: [{from: dam, to: town}]
            """
        );
        var run = study.Plan.Model.CreateRun();
        var outputs = new double[study.Plan.Model.Info.Outputs.Count];
        run.Start([10, 100], default);
        run.Advance(1);
        run.Observe(outputs);

        run.SetParameters([25, 80]);
        run.Advance(1);
        run.Observe(outputs);

        Assert.Equal(
            65,
            outputs[study.Plan.Model.Info.Outputs.ToList().FindIndex(output => output.Name == "dam.storage")]
        );
    }

    [Fact]
    public void One_trace_serves_every_alternative_under_common_random_numbers()
    {
        var study = Study.Load("many-plans.yaml");
        var real = (NetworkModel)study.Plan.Model;
        var counter = new CountedFlows(real.Flows!);
        Replica[] replicas = [.. Enumerable.Range(0, 3 * 37).Select(i => study.Replica(i % 37, i / 37, common: true))];
        var rows = new double[replicas.Length * real.Info.Outputs.Count];

        new NetworkModel(real.Info, real.Program, counter, new Dictionary<string, Location>())
            .CreateRun()
            .Replicate(real.Info, replicas, rows);

        Assert.Equal(3 * (real.Info.WarmupSteps + real.Info.Steps), counter.Steps);
        Assert.Equal(replicas.SelectMany(replica => Alone(real, real.CreateRun(), replica)), rows);
    }

    [Fact]
    public void The_Colorado_study_selects_among_20_plans()
    {
        Repository.Shared("records/colorado.csv");

        var result = Study.Load("basins/colorado.yaml").Plan.Answer();

        Assert.Equal(20, result.Alternatives.Count);
        var best = result
            .Alternatives.Single(alternative => alternative.Name == result.Answer.GetProperty("best").GetString())
            .Outputs;

        const double CubicHectometresPerAcreFoot = 1233.48e-6;
        var months = File.ReadLines(Repository.Shared("records/colorado.csv")).Skip(1);
        double acreFeetAMonth = months.Average(row => row.Split(',').Skip(1).Sum(double.Parse));
        double recorded = acreFeetAMonth * 12 * CubicHectometresPerAcreFoot;
        Assert.Equal(recorded, best["water_balance.inflow"].Mean, 0.03 * recorded);
        Assert.True(best["energy"].Mean > 0);
    }

    [Fact]
    public void Identical_alternatives_replay_identically()
    {
        var study = Study.Load("replay-basin.yaml", "alternatives={a: {}, b: {}, c: {}}");

        Assert.Equal(study.Series(0), study.Series(1));
        Assert.Equal(study.Series(0), study.Series(2));
    }

    private static long BytesAllocatedBy(Action work)
    {
        // A thread allocates from a buffer of its own, and a background collection that another test sets off counts
        // the unused rest of that buffer as allocated. A blocking collection takes the buffer away, and counts it
        // rightly.
        GC.Collect(0);

        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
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

    private sealed class CountedFlows(IFlowSource source) : IFlowSource
    {
        public long Steps { get; private set; }

        public IReadOnlyList<SourceColumn> Columns => source.Columns;

        public IReadOnlyList<string> Sites => source.Sites;

        public TimeStep Step => source.Step;

        public DateOnly Start => source.Start;

        public long? Length => source.Length;

        public bool IsRandom => source.IsRandom;

        public bool IsStationary => source.IsStationary;

        public IReadOnlyList<int> ParametersUsed => source.ParametersUsed;

        public IFlowTrace CreateTrace() => new Trace(this, source.CreateTrace());

        private sealed class Trace(CountedFlows counter, IFlowTrace trace) : IFlowTrace
        {
            public void Start(ReadOnlySpan<double> parameters, RandomStreams streams) =>
                trace.Start(parameters, streams);

            public void SetParameters(ReadOnlySpan<double> parameters) => trace.SetParameters(parameters);

            public void Fill(Span<double> flows, int stride, int steps)
            {
                counter.Steps += steps;
                trace.Fill(flows, stride, steps);
            }

            public void Save(BinaryWriter writer) => trace.Save(writer);

            public void Restore(BinaryReader reader) => trace.Restore(reader);
        }
    }
}
