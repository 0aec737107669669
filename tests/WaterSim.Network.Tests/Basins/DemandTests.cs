namespace WaterSim.Network.Tests.Basins;

public sealed class DemandTests
{
    [Fact]
    public void Deficits_fall_on_the_cheapest_tiers()
    {
        // 11 are lacking: 2 of a's at 1, 5 of b's at 2, then 4 of a's at 4.
        var study = Share(
            9,
            "demand: 10, deficit_curve: [{up_to: 0.2, cost: 1}, {up_to: 0.8, cost: 4}, {up_to: 1, cost: 20}]",
            "demand: 10, programmed_share: 0.5, programmed_cost: 2, deficit_cost: 8"
        );

        study.Reports(("a.deficit", 6), ("b.deficit", 5), ("cost", 2 + 10 + 16), ("unprogrammed_deficit", 6));
    }

    [Fact]
    public void Water_goes_to_the_highest_benefits()
    {
        // 4 of a's at 10, 10 of b's at 5, and the last 1 to a at 3.
        var study = Share(
            15,
            "demand: 10, deficit_cost: 0, benefit_curve: [{up_to: 0.4, benefit: 10}, {up_to: 1, benefit: 3}]",
            "demand: 10, deficit_cost: 0, benefit: 5"
        );

        study.Reports(("a.deficit", 5), ("b.deficit", 0), ("benefit", 40 + 50 + 3), ("net_benefit", 93));
    }

    [Fact]
    public void A_priority_outranks_any_cost()
    {
        var study = Share(12, "demand: 10, deficit_cost: 1e6, priority: 2", "demand: 10, priority: 1");

        study.Reports(("a.deficit", 8), ("b.deficit", 0), ("cost", 8e6));
    }

    [Theory]
    [InlineData(20, 5, 15)]
    [InlineData(21, 6, 15)]
    [InlineData(23, 6, 17)]
    public void Equals_share_a_shortage_in_proportion_to_within_a_slice(double water, double a, double b)
    {
        var study = Share(
            water,
            "demand: 10, priority: 1, shortage_slices: 10",
            "demand: 30, priority: 1, shortage_slices: 10"
        );

        study.Shows("a.delivered", a);
        study.Shows("b.delivered", b);
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_class_gives_the_keys_that_a_node_leaves_out_and_has_its_own_outputs()
    {
        var study = Share(
            5,
            "demand: 10, class: homes",
            "demand: 10, class: homes, deficit_cost: 7",
            "classes: {homes: {deficit_cost: 3, benefit: 1}}\noutputs: [homes.volumetric_reliability]"
        );

        study.Reports(("cost", 30 + 35), ("benefit", 5), ("homes.deficit", 15), ("homes.volumetric_reliability", 0.25));
    }

    [Fact]
    public void Demand_grows_at_the_start_of_each_year_after_the_first()
    {
        var study = Study.Of(
            """
            step: month
            years: 3
            nodes:
              well: {type: source}
              town: {type: demand, demand: 100, growth: 0.1, deficit_cost: 1}
            links: [{from: well, to: town}]
            """
        );

        study.Shows(
            "town.delivered",
            [.. new double[] { 100, 110, 121 }.SelectMany(year => Enumerable.Repeat(year, 12))]
        );
        Assert.False(study.Plan.Model.Info.CanRunOn);
    }

    [Fact]
    public void A_return_flow_can_be_used_again()
    {
        // 10 arrive each step, and half of the last delivery: 10, 15, 17.5, then the whole 18.
        var study = Study.Of(
            """
            step: year
            years: 4
            nodes:
              spring: {type: inflow, flow: 10}
              farm: {type: demand, demand: 18, deficit_cost: 1, return_flow: {to: spring, share: 0.5}}
              sea: {type: outlet}
            links: [{from: spring, to: farm}, {from: spring, to: sea}]
            """
        );

        study.Shows("farm.delivered", 10, 15, 17.5, 18);
        study.Shows("sea.delivered", 0, 0, 0, 0.75);
    }

    [Fact]
    public void Ties_go_to_serving_then_storing_then_spilling_and_no_source_fills_a_store()
    {
        var study = Study.Of(
            """
            step: year
            years: 3
            nodes:
              spring: {type: inflow, flow: 10}
              well: {type: source, limit: 5}
              dam: {type: reservoir, capacity: 15, initial: 0}
              town: {type: demand, demand: 4, deficit_cost: 0}
              sea: {type: outlet}
            links: [{from: spring, to: dam}, {from: well, to: dam}, {from: dam, to: town}, {from: dam, to: sea}]
            """
        );

        study.Shows("dam.storage", 6, 12, 15);
        study.Shows("town.delivered", 4, 4, 4);
        study.Shows("well_to_dam.flow", 0, 0, 0);
    }

    private static Study Share(double water, string a, string b, string more = "") =>
        Study.Of(
            $$"""
            step: year
            years: 1
            nodes:
              well: {type: source, limit: {{water}}}
              a: {type: demand, {{a}}}
              b: {type: demand, {{b}}}
            links: [{from: well, to: a}, {from: well, to: b}]
            {{more}}
            """
        );
}
