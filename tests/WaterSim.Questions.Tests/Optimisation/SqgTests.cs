using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;
using WaterSim.Questions.Optimise;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Tests.Optimisation;

public sealed class SqgTests
{
    [Fact]
    public void Stated_sequences_give_the_published_steps()
    {
        const double Rho = 0.1;
        const double Gamma = 0.5;
        const double Theta = 0.25;
        const double Delta = 0.01;
        var answer = Study(
                "(x0 - 0.7)^2",
                1,
                $"starts: 1, steps: 30, steps_per_round: 1, differences: forward, step_size: {Rho} / sqrt(t), smoothing: {Gamma}, "
                    + $"averaging: {Theta}, perturbation: {Delta}, final_window: 10",
                sd: "0"
            )
            .AnswerAs<OptimiseAnswer>();

        // Steps 2a to 2h as the slides give them, for a maximum.
        static double F(double x) => -(x - 0.7) * (x - 0.7);
        double x = 0.2;
        double average = x;
        double u0 = F(x);
        double u1 = F(x + Delta);
        double window = 0;
        for (int t = 1; t <= 30; t++)
        {
            u0 = ((1 - Gamma) * u0) + (Gamma * F(x));
            u1 = ((1 - Gamma) * u1) + (Gamma * F(x + Delta));
            x = Math.Clamp(x + (Rho / Math.Sqrt(t) * (u1 - u0) / Delta), 0, 1);
            average = ((1 - Theta) * average) + (Theta * x);
            window += t > 20 ? average / 10 : 0;
        }

        Assert.Equal(window, answer.Searches[0].End["x0"], 1e-10);
    }

    // Common random numbers would cancel noise of constant size, so its size follows the parameters, and every slope is
    // noisy.
    [Theory]
    [InlineData(2, "central", 200_000)]
    [InlineData(10, "forward", 50_000)]
    [InlineData(10, "simultaneous", 200_000)]
    [InlineData(50, "forward", 20_000)]
    [InlineData(50, "simultaneous", 800_000)]
    public void A_noisy_quadratic_reaches_its_optimum(int size, string differences, int steps)
    {
        double[] optimum = [.. Enumerable.Range(0, size).Select(i => 0.15 + (0.7 * i / (size - 1)))];
        string bowl =
            string.Join(" + ", optimum.Select((at, i) => $"{1 + (i % 5)} * (x{i} - {at})^2"))
            + $" + (x0 - {optimum[0]}) * (x1 - {optimum[1]})";
        var answer = Study(bowl, size, $"starts: 1, steps: {steps}, differences: {differences}, validation: 100")
            .AnswerAs<OptimiseAnswer>();
        Assert.All(optimum.Zip(answer.Parameters.Values), pair => Assert.Equal(pair.First, pair.Second, 0.02));
    }

    [Theory]
    [InlineData("forward")]
    [InlineData("central")]
    [InlineData("simultaneous")]
    public void An_optimum_on_a_constraint_is_reached_without_ever_leaving_the_set(string differences)
    {
        // The square root is undefined outside the set. By Lagrange, the least of (x0 - 1)² + 3 (x1 - 1)² on x0 + 2 x1
        // = 1 is at (1/7, 3/7).
        var result = Study(
                "(x0 - 1)^2 + 3 * (x1 - 1)^2 + 0 * sqrt(1.000001 - x0 - 2 * x1)",
                2,
                $"constraints: [x0 + 2 * x1 <= 1], differences: {differences}, starts: 1"
            )
            .Answer();
        var rule = result.AnswerAs<OptimiseAnswer>().Parameters;
        Assert.Empty(result.Warnings);
        Assert.Equal(1.0 / 7, rule["x0"], 0.015);
        Assert.Equal(3.0 / 7, rule["x1"], 0.015);
    }

    [Fact]
    public void Weights_keep_their_sum_and_one_may_end_at_zero()
    {
        var rule = Study("(x0 - 0.9)^2 + (x1 - 0.5)^2 + (x2 + 0.4)^2", 3, "constraints: [x0 + x1 + x2 = 1], starts: 1")
            .AnswerAs<OptimiseAnswer>()
            .Parameters;
        Assert.Equal(1, rule.Values.Sum(), 1e-9);
        Assert.All(new[] { 0.7, 0.3, 0 }.Zip(rule.Values), pair => Assert.Equal(pair.First, pair.Second, 0.015));
    }

    [Fact]
    public void Other_starts_find_the_deeper_valley()
    {
        const string Valleys = "min(20 * (x0 - 0.1)^2, 20 * (x0 - 0.7)^2 - 1)";
        Assert.Equal(0.1, Study(Valleys, 1, "starts: 1").AnswerAs<OptimiseAnswer>().Parameters["x0"], 0.01);
        Assert.Equal(0.7, Study(Valleys, 1, "starts: 6").AnswerAs<OptimiseAnswer>().Parameters["x0"], 0.01);
    }

    [Fact]
    public void Players_with_their_own_goals_reach_the_Cournot_equilibrium()
    {
        var model = new Duopoly();
        DecisionVariable[] outputs = [new(0, 0, 60), new(1, 0, 60)];
        var region = new FeasibleRegion([0, 0], outputs, FeasibleRegion.UnitSet(outputs, []), [0.1, 0.9]);
        Goal[] profits = [new(0, Maximize: true), new(1, Maximize: true)];
        var settings = SqgSettings.For(model.Info, region, profits, new SqgOptions()) with { Owners = [0, 1] };
        var search = SqgSearch.From(region.Start, model.Info, settings, key: 1);
        using var simulator = new Simulator(model);
        simulator.Complete(search);

        // With price 100 - q0 - q1 and unit costs of 10 and 25, q = (100 - 2 own + other) / 3.
        Assert.All(new[] { 35.0, 20 }.Zip(region.Parameters(search.End)), pair =>
            Assert.Equal(pair.First, pair.Second, 0.3)
        );
    }

    [Fact]
    public void The_interval_of_the_answer_covers_its_true_value() =>
        Lab.AtLeast(0.95, Study("(x0 - 0.6)^2", 1, "steps: 200, starts: 2, validation: 20").Audit(400).Achieved, 400);

    [Fact]
    public void An_objective_that_turns_NaN_is_named_and_the_best_point_so_far_is_kept()
    {
        var result = Study("-x0 + 0 * sqrt(0.6 - x0)", 1, "starts: 3").Answer();
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("NaN") && warning.Contains("x0 = 0.6") && warning.Contains("kept")
        );
        Assert.InRange(result.AnswerAs<OptimiseAnswer>().Parameters["x0"], 0.35, 0.6);
        Assert.False(result.AnswerAs<OptimiseAnswer>().Settled);
    }

    [Fact]
    public void A_search_cut_short_says_that_it_had_not_settled()
    {
        var result = Study("(x0 - 0.9)^2", 1, "starts: 1, steps: 1000, step_size: 1e-4").Answer();
        Assert.False(result.AnswerAs<OptimiseAnswer>().Settled);
        Assert.Contains(result.Warnings, warning => warning.Contains("not settled"));
    }

    [Fact]
    public void A_parameter_without_effect_is_called_flat()
    {
        var answer = Study("(x0 - 0.5)^2 + 0 * x1", 2, "starts: 1", sd: "1").AnswerAs<OptimiseAnswer>();
        Assert.Equal(["x1"], answer.Flat);
        Assert.True(answer.Settled);
        Assert.Equal(0.09, answer.Gain!.Mean, 1e-3);
    }

    [Theory]
    [InlineData("constraints: [x0 + x1 >= 3]", "feasible set is empty")]
    [InlineData("constraints: [x0 * x1 <= 0.5]", "not linear")]
    [InlineData("constraints: [x0 + x1]", "compares two sides")]
    [InlineData("step_size: 1 / s", "only the step, t")]
    [InlineData("smoothing: t / 100", "at step 128")]
    [InlineData("steps: 10, steps_per_round: 20", "longer than the whole search")]
    public void Bad_settings_are_named(string keys, string fragment) =>
        Lab.Refused(() => Study("x0 + x1", 2, keys), fragment);

    [Fact]
    public void A_bad_start_and_an_unused_parameter_are_named()
    {
        Lab.Refused(() => Study("x0", 2, "starts: 1", sd: "1"), "never uses \"x1\"");
        Lab.Refused(() => Lab.Study("pump", "optimize.over.start.start=2"), "outside its bounds");
        Lab.Refused(
            () =>
                Lab.Study(
                    "pump",
                    "optimize.over.start.start=0.8",
                    "optimize.over.stop.start=0.2",
                    "optimize.constraints=[start <= stop]"
                ),
            "outside the feasible set",
            "start <= stop"
        );
    }

    private static Plan Study(string mean, int size, string keys, string? sd = null)
    {
        string[] names = [.. Enumerable.Range(0, size).Select(i => $"x{i}")];
        string parameters = string.Join(", ", names.Select(name => $"{name}: 0.2"));
        string ranges = string.Join(", ", names.Select(name => $"{name}: {{min: 0, max: 1}}"));
        sd ??= $"1 + {string.Join(" + ", names)}";
        return Registry.Reader.Parse(
            $$"""
            model: {kind: gaussian, parameters: { {{parameters}} }, mean: "{{mean}}", sd: {{sd}} }
            optimize: {minimize: value, over: { {{ranges}} }, {{keys}} }
            """
        );
    }

    private sealed class Duopoly()
        : Core.Models.StepModel<double>(new(["q0", "q1"], 10, 0), 1, [new("first"), new("second")])
    {
        protected override double Start(ReadOnlySpan<double> parameters) => 0;

        protected override double Step(
            double state,
            ReadOnlySpan<double> parameters,
            Core.Random.RandomStreams streams,
            long step,
            Span<double> outputs
        )
        {
            double price = 100 - parameters[0] - parameters[1] + (20 * streams.Stream(0).Normal(step));
            outputs[0] = parameters[0] * (price - 10);
            outputs[1] = parameters[1] * (price - 25);
            return 0;
        }
    }
}
