namespace WaterSim.Network.Tests.Basins;

/// <summary>Each case is small enough to work by hand, and its comment does so.</summary>
public sealed class ReservoirTests
{
    [Fact]
    public void Evaporation_and_rain_follow_the_area_at_the_start_of_the_step()
    {
        // At 100 hm3 the area is 10 km2, so a net 800 mm takes 8 hm3. At 92 it is 6 + 4 x 42 / 50 = 9.36 km2.
        var study = Dam(
            "capacity: 100, geometry: {volume: [0, 50, 100], level: [0, 14, 20], area: [0, 6, 10]}, evaporation_depth: 1000, rain_depth: 200",
            years: 2
        );

        study.Shows("dam.storage", 92, 84.512);
        study.Shows("dam.level", 19.04, 18.14144);
        study.Reports(("water_balance.evaporation", 9.68), ("water_balance.rain", 1.936));
    }

    [Fact]
    public void Evaporation_takes_no_more_than_is_there()
    {
        var study = Dam(
            "capacity: 100, initial: 3, geometry: {volume: [0, 100], area: [5, 10]}, evaporation_depth: 1000",
            years: 2
        );

        study.Shows("dam.storage", 0, 0);
        study.Reports(("water_balance.evaporation", 1.5));
    }

    [Fact]
    public void Dead_storage_evaporates_but_is_never_released()
    {
        // 50 -> 45 less 20; 25 -> 22.5, of which 2.5 is live; 20 -> 18.
        var study = Dam("capacity: 50, dead_storage: 20, evaporation: 0.1", "demand: 20", 3);

        study.Shows("town.delivered", 20, 2.5, 0);
        study.Shows("dam.storage", 25, 20, 18);
    }

    [Fact]
    public void A_minimum_is_broken_only_for_a_dearer_deficit_and_is_charged()
    {
        // The first half of the deficit costs 1, less than the 3 of going below 30. The rest costs 9.
        var study = Dam(
            "capacity: 50, minimum: 30, minimum_cost: 3",
            "demand: 20, programmed_share: 0.5, programmed_cost: 1",
            3
        );

        study.Shows("dam.storage", 30, 20, 10);
        study.Shows("cost", 0, 10 + 30, 10 + 60);
    }

    [Fact]
    public void A_zone_keeps_its_water_from_uses_that_are_worth_less()
    {
        // Below 30 water is worth 5: more than the farm's 2, less than the town's 9.
        var study = Study.Of(
            """
            step: year
            years: 3
            nodes:
              dam: {type: reservoir, capacity: 75, zones: [{up_to: 30, value: 5}]}
              town: {type: demand, demand: 10, deficit_cost: 9}
              farm: {type: demand, demand: 20, deficit_cost: 2}
            links: [{from: dam, to: town}, {from: dam, to: farm}]
            """
        );

        study.Shows("farm.delivered", 20, 5, 0);
        study.Shows("dam.storage", 45, 30, 20);
        study.Shows("cost", 0, 30, 40);
    }

    [Fact]
    public void A_rule_curve_and_flood_space_follow_the_months()
    {
        // 10 flows in each month. In January and February the curve holds back all that it can; in April 70 must be
        // empty.
        var study = Study.Of(
            """
            step: month
            steps: 5
            nodes:
              river: {type: inflow, flow: 10}
              dam:
                type: reservoir
                capacity: 100
                initial: 50
                zones: [{up_to: [80, 65, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], value: 5}]
                flood_space: [0, 0, 0, 70, 0, 0, 0, 0, 0, 0, 0, 0]
              farm: {type: demand, demand: 12, deficit_cost: 2}
              sea: {type: outlet}
            links: [{from: river, to: dam}, {from: dam, to: farm}, {from: dam, to: sea}]
            """
        );

        study.Shows("dam.storage", 60, 65, 63, 30, 28);
        study.Shows("sea.delivered", 0, 0, 0, 31, 0);
    }

    [Fact]
    public void A_flood_is_held_at_a_cost_and_let_out_as_the_channel_allows()
    {
        var study = Study.Of(
            """
            step: year
            years: 4
            nodes:
              river: {type: inflow, flow: "if(year == 1, 35, 0)"}
              dam: {type: reservoir, capacity: 100, flood_space: 40, flood_cost: 2}
              sea: {type: outlet}
            links: [{from: river, to: dam}, {from: dam, to: sea, capacity: 10}]
            """
        );

        study.Shows("dam.storage", 85, 75, 65, 60);
        study.Shows("cost", 50, 30, 10, 0);
    }

    [Fact]
    public void Hedging_cuts_supply_in_a_straight_line()
    {
        // At a fill of 0.7, 0.5 + 0.5 x 0.7 / 0.8 of the demand is allowed. That leaves a fill of 0.41875.
        var study = Dam(
            "capacity: 100",
            "demand: 30, hedging: {watch: {dam: 1}, start_below: 0.8, least_supply: 0.5}",
            3
        );

        study.Shows("town.delivered", 30, 28.125, 30 * (0.5 + (0.5 * 0.41875 / 0.8)));
    }

    [Fact]
    public void Restrictions_apply_at_or_below_each_stage_and_count_as_deficit()
    {
        var study = Dam(
            "capacity: 100",
            "demand: 20, restrictions: {watch: {dam: 1}, stages: [{below: 0.6, supply: 0.75}, {below: 0.4, supply: 0.25}]}",
            5
        );

        study.Shows("dam.storage", 80, 60, 45, 30, 25);
        study.Shows("town.deficit", 0, 0, 5, 5, 15);
    }

    [Fact]
    public void A_rule_is_a_table_of_any_formula()
    {
        // A fill of 1 is beyond the table; at 0.6 it gives 10 + 30 x 0.4 / 0.6, and at 0.3, 10 + 30 x 0.1 / 0.6.
        var study = Dam(
            "capacity: 100",
            "demand: release",
            3,
            "rules: {release: {by: dam.fill, table: [[0.2, 10], [0.8, 40]]}}"
        );

        study.Shows("town.delivered", 40, 30, 15);
    }

    [Fact]
    public void A_reservoir_holds_nothing_before_it_is_built()
    {
        var study = Study.Of(
            """
            step: year
            years: 4
            nodes:
              river: {type: inflow, flow: 10}
              dam: {type: reservoir, capacity: 15, from_year: 3, running_cost: 8}
              sea: {type: outlet}
            links: [{from: river, to: dam}, {from: dam, to: sea}]
            """
        );

        study.Shows("dam.storage", 0, 0, 10, 15);
        study.Reports(("cost", 4));
    }

    [Fact]
    public void A_capacity_may_follow_its_own_storage_if_the_start_is_given()
    {
        var study = Dam("capacity: 'max(10, dam.storage)', initial: 50", "demand: 20", 2);

        study.Shows("dam.storage", 30, 10);
    }

    private static Study Dam(string dam, string town = "demand: 0", int years = 1, string more = "") =>
        Study.Of(
            $$"""
            step: year
            years: {{years}}
            unit: hm3
            nodes:
              dam: {type: reservoir, {{dam}}}
              town: {type: demand, deficit_cost: 9, {{town}}}
            links: [{from: dam, to: town}]
            {{more}}
            """
        );
}
