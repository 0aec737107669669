using WaterSim.Core.Storage;
using WaterSim.Questions.Equilibria;
using WaterSim.Studies.Plans;

namespace WaterSim.Ecosystem.Tests.Questions;

public sealed class EquilibriumTests
{
    // Price takers sell all that they can, so choosing capacities is Cournot's game: 30 each, or 45 and 22.5 if one
    // leads.
    [Theory]
    [InlineData(false, 30, 30)]
    [InlineData(true, 45, 22.5)]
    public void A_duopoly_settles_where_Cournot_and_Stackelberg_say(bool leads, double x, double y)
    {
        var answer = Duopoly(
                $"a: {{maximize: a.profit, over: {{x: {{min: 0, max: 60}}}}, leads: {leads}}}, b: {{maximize: b.profit, over: {{y: {{min: 0, max: 60}}}}}}"
            )
            .Run()
            .AnswerAs<EquilibriumAnswer>();

        Assert.True(answer.Converged);
        Assert.Equal(x, answer.Parameters["x"], leads ? 1.9 : 0.1);
        Assert.Equal(y, answer.Parameters["y"], leads ? 1 : 0.1);
        Assert.All(answer.Regret.Values, regret => Assert.InRange(regret, 0, 1));
    }

    [Fact]
    public void A_game_with_no_equilibrium_is_said_to_have_none()
    {
        // One player wants to be where the other is, who wants to be far away.
        var result = Duopoly(
                "a: {minimize: gap, over: {x: {min: 0, max: 60}}}, b: {maximize: gap, over: {y: {min: 0, max: 60}}}"
            )
            .Run();

        Assert.False(result.AnswerAs<EquilibriumAnswer>().Converged);
        Assert.Contains("did not converge", result.Summary);
        Assert.Contains(result.Warnings, warning => warning.Contains("could still gain"));
    }

    [Fact]
    public void A_search_goes_on_from_its_checkpoint_in_every_stage()
    {
        var plan = Duopoly(
            "a: {maximize: a.profit, over: {x: {min: 0, max: 60}}, leads: true}, b: {maximize: b.profit, over: {y: {min: 0, max: 60}}}"
        );
        using var simulator = new Experiments.Procedures.Simulator(plan.Model);
        var procedure = plan.Start();

        for (
            ;
            procedure.Next() is { } round;
            procedure = StoredJson.Read<Experiments.Procedures.Procedure>(StoredJson.Write(procedure))
        )
            procedure.Accept(simulator.Perform(round.Work, TestContext.Current.CancellationToken), TimeSpan.Zero);

        Assert.Equal(plan.Run().Answer.ToString(), plan.Conclude(procedure).Result.Answer.ToString());
    }

    [Theory]
    [InlineData("select: {maximize: a.profit, probability: 0.9, indifference: 5}")]
    [InlineData("compare: {maximize: a.profit, probability: 0.9, difference: 50}")]
    public void Other_questions_work_on_an_ecosystem(string question) =>
        Assert.Equal(
            "large",
            Duopoly(
                    null,
                    ", volatility: 0.1",
                    $"alternatives: {{small: {{x: 10}}, large: {{x: 40}}}}\n{question}",
                    years: 5
                )
                .Run()
                .Answer.GetProperty("best")
                .GetString()
        );

    [Theory(Explicit = true)]
    [InlineData("0.1")]
    [InlineData("0.2")]
    [InlineData("0.3")]
    public void The_optimised_threshold_earns_99_percent_of_the_best_value(string volatility)
    {
        var curve = Repository
            .Reference("real-option.csv")
            .Where(row => row["volatility"] == volatility)
            .Select(row => (At: double.Parse(row["threshold"]), Npv: double.Parse(row["npv"])))
            .ToList();

        double found = Study
            .Load("real-option", $"model.parameters.sigma={volatility}")
            .Run()
            .Answer.GetProperty("parameters")
            .GetProperty("hurdle")
            .GetDouble();

        var (below, above) = (curve.Last(point => point.At <= found), curve.First(point => point.At > found));
        Assert.True(
            below.Npv + ((above.Npv - below.Npv) * (found - below.At) / (above.At - below.At))
                >= 0.99 * curve.Max(point => point.Npv)
        );
    }

    [Fact(Explicit = true)]
    public void In_the_valley_no_producer_gains_1_percent_anywhere_on_a_grid_of_its_own()
    {
        var end = Study.Example("valley-game").Run().Alternatives[0].Parameters;

        foreach (string producer in (string[])["upper", "middle", "lower", "hydro"])
        {
            string grid = string.Join(
                ", ",
                Enumerable.Range(5, 26).Select(percent => percent / 100.0).Prepend(end[$"{producer}_hurdle"])
            );
            var values = Study
                .Example(
                    "valley",
                    [
                        "seed=2",
                        "forecast=null",
                        "simulate={replications: 4000, common_random_numbers: true}",
                        $"alternatives.grid.{producer}_hurdle=[{grid}]",
                        .. end.Select(parameter => $"model.parameters.{parameter.Key}={parameter.Value}"),
                    ]
                )
                .Run()
                .Alternatives.Select(point => point.Outputs[$"{producer}.npv"].Mean)
                .ToList();
            TestContext.Current.TestOutputHelper!.WriteLine($"{producer}: {(values.Max() / values[0]) - 1:P2}");
            Assert.InRange(values.Max() / values[0], 1, 1.01);
        }
    }

    private static Plan Duopoly(string? players, string market = "", string? question = null, int years = 1) =>
        Study.Of(
            $$$"""
            step: year
            years: {{{years}}}
            discount_rate: 0
            parameters: {x: 10, y: 12}
            water: {available: 0}
            markets: {m: {intercept: 100, slope: 1, competition: price-taking{{{market}}} }}
            producers: {a: {market: m, capacity: x, unit_cost: 10}, b: {market: m, capacity: y, unit_cost: 10}}
            objectives: {gap: 1 + (x - y)^2}
            """,
            question ?? $"equilibrium: {{players: {{{players}}}}}"
        );
}
