using WaterSim.Core.Input;
using WaterSim.Network.Report;

namespace WaterSim.Network.Tests.Accounts;

public sealed class MeasureTests
{
    // A demand of 10 a month lacks 1 and 3 in February and March and 1.5 in December, times 1, 0, 2 and 0 in the four
    // years.
    private const string Droughts = """
        step: month
        years: 4
        profiles: {lack: [0, 1, 3, 0, 0, 0, 0, 0, 0, 0, 0, 1.5]}
        rules: {drought: "if(year == 1, 1, if(year == 3, 2, 0))"}
        nodes:
          well: {type: source, limit: 10 - drought * lack}
          town: {type: demand, demand: 10, deficit_cost: 2}
        links: [{from: well, to: town}]
        """;

    // A benefit of 100 and a cost of 30 a year.
    private const string Steady = """
        step: month
        years: 3
        parameters: {share: 0.25}
        nodes:
          well: {type: source, cost: 2.5, capital_cost: 50}
          town: {type: demand, demand: 1, deficit_cost: 9, benefit: 100 / 12}
        links: [{from: well, to: town}]
        """;

    [Theory]
    [InlineData("reliability", 42.0 / 48)]
    [InlineData("annual_reliability", 0.5)]
    [InlineData("volumetric_reliability", 1 - (16.5 / 480))]
    [InlineData("resilience", 4.0 / 6)]
    [InlineData("vulnerability", (3 + 1.5 + 6 + 3) / 4)]
    [InlineData("worst_year_deficit", 11)]
    [InlineData("cvar_deficit", (11 + (0.6 * 5.5)) / 1.6)]
    [InlineData("deficit", 16.5 / 4)]
    public void A_measure_of_failure_is_the_same_by_node_and_in_total(string name, double expected) =>
        Study
            .Of($"{Droughts}\ncvar_level: 0.6\noutputs: [{name}, town.{name}]")
            .Reports((name, expected), ($"town.{name}", expected));

    [Fact]
    public void The_warm_up_is_left_out_of_every_measure() =>
        Study
            .Of($"{Droughts}\nwarmup_years: 3\noutputs: [worst_year_cost, resilience, annual_reliability, cvar_cost]")
            .Reports(("worst_year_cost", 0), ("resilience", 1), ("annual_reliability", 1), ("cvar_cost", 0));

    [Fact]
    public void A_measure_that_nobody_asks_for_is_not_computed()
    {
        Assert.True(States($"{Droughts}\noutputs: [resilience]") > States(Droughts));

        static int States(string model) =>
            ((Network.Simulation.NetworkModel)Study.Of(model).Plan.Model).Program.States.Length;
    }

    [Fact]
    public void A_question_may_name_an_output_that_is_not_listed()
    {
        var plan = Registry.Reader.Parse(
            $"model:\n  kind: network\n  {Droughts.ReplaceLineEndings("\n  ")}\nestimate: {{output: town.worst_year_deficit, precision: 1}}"
        );

        Assert.Equal(11, plan.Answer().Alternatives[0].Outputs["town.worst_year_deficit"].Mean, 1e-9);
    }

    [Fact]
    public void Objectives_are_formulas_of_outputs_parameters_and_each_other() =>
        Study
            .Of(
                $"{Steady}\nannual_cost: 10\nobjectives: {{regional: share * national + town.delivered, national: benefit - cost - capital_cost / 10}}"
            )
            .Reports(("national", 55), ("regional", 25.75));

    [Fact]
    public void An_objective_that_divides_by_zero_is_named() =>
        Assert.Contains(
            "\"odd\"",
            Assert
                .Throws<InputException>(() => Study.Of($"{Steady}\nobjectives: {{odd: cost / deficit}}").Outputs())
                .Message
        );

    [Fact]
    public void A_stationary_system_discounts_its_mean_year_over_any_horizon()
    {
        // The annuity factor for 50 years at 5%, as tables print it, is 18.2559.
        var study = Study.Of($"{Steady}\neconomics: {{discount_rate: 0.05, horizon: 50}}");

        Assert.Equal((70 * 18.2559) - 50, study["net_present_value"], 70 * 5e-5);
    }

    [Fact]
    public void Works_that_come_later_are_discounted_year_by_year()
    {
        // Year 1 is warm-up. In year 2 the deficit costs 108; the well is paid for at its end, and serves years 3 and
        // 4.
        var study = Study.Of(
            $"{Steady.Replace("capital_cost: 50", "capital_cost: 50, running_cost: 5, from_year: 3")}\nwarmup_years: 1\neconomics: {{discount_rate: 0.25}}"
        );

        study.Reports(
            ("present_cost", (0.8 * (108 + 50)) + ((0.64 + 0.512) * 35)),
            ("present_benefit", (0.64 + 0.512) * 100)
        );
    }

    [Fact]
    public void Money_is_labelled_with_its_currency()
    {
        var units = Study
            .Of($"{Steady}\ncurrency: million EUR\neconomics: {{discount_rate: 0.05}}")
            .Plan.Answer()
            .Model.Units;

        Assert.Equal(("million EUR a year", "million EUR"), (units["cost"], units["present_cost"]));
    }

    [Fact]
    public void A_limits_marginal_value_is_the_saving_from_raising_it_where_nothing_is_stored()
    {
        const string Ring = """
            step: month
            years: 1
            parameters: {more: 0}
            nodes:
              spring: {type: inflow, flow: 3.1 * month}
              a: {type: demand, demand: 9, deficit_cost: 9}
              b: {type: demand, demand: 14, deficit_cost: 5, programmed_share: 0.5, programmed_cost: 2}
              west: {type: junction}
              east: {type: junction}
              sea: {type: outlet}
            links:
              - {from: spring, to: west, capacity: 7, cost: 0.5}
              - {name: main, from: spring, to: east, capacity: 10 + more, cost: 0.25}
              - {from: east, to: west, capacity: 1.5, cost: 1}
              - {from: west, to: a}
              - {from: east, to: b}
              - {from: spring, to: sea}
            """;

        var now = Study.Of(Ring);
        var raised = Study.Of(Ring, "alternatives: {raised: {more: 0.001}}");

        var main = now.Plan.Answer().Model.DetailsAs<NetworkDetails>().Limits.Single(limit => limit.Name == "main");
        Assert.Equal((now["cost"] - raised["cost"]) / 0.001, main.Value, 1e-6);
        Assert.Equal(7.0 / 12, main.Binding);
    }

    [Fact]
    public void Marginal_values_show_which_limit_binds()
    {
        // The main is full and the town is short, so its last unit is worth 9 - 1, less the 2 that the farm would lose.
        var details = Study
            .Of(
                """
                step: month
                years: 1
                nodes:
                  spring: {type: inflow, flow: 10}
                  well: {type: source, limit: 1, cost: 4}
                  town: {type: demand, demand: 10, deficit_cost: 9}
                  farm: {type: demand, demand: 10, deficit_cost: 2}
                links:
                  - {name: main, from: spring, to: town, capacity: 6, cost: 1}
                  - {name: ditch, from: spring, to: farm, capacity: 50}
                  - {from: well, to: town}
                """
            )
            .Plan.Answer()
            .Model.DetailsAs<NetworkDetails>();

        Assert.Equal([2, 9, 9, 2], details.Nodes.Select(node => node.WaterValue));
        Assert.Equal(
            [
                new("ditch", "capacity", 0, 0),
                new("main", "capacity", 1, 12 * 6),
                new LimitDetails("well", "limit", 1, 12 * 5),
            ],
            details.Limits.OrderBy(limit => limit.Name)
        );
    }
}
