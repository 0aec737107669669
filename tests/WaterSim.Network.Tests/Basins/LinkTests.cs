namespace WaterSim.Network.Tests.Basins;

public sealed class LinkTests
{
    // 1 hm3 falling 100 m at an efficiency of 0.9: 1e9 kg x 9.81 x 100 x 0.9 / 3.6e9.
    private const double MegawattHours = 245.25;

    [Fact]
    public void A_pump_starts_at_its_threshold_and_runs_until_above_the_other()
    {
        // The dam falls by 20 a step, and gains 15 while the pump runs. Fill 0.4 starts it, 0.7 keeps it on and 0.85
        // stops it.
        var study = Study.Of(
            """
            step: year
            years: 7
            nodes:
              canal: {type: source}
              dam: {type: reservoir, capacity: 100, initial: 60}
              town: {type: demand, demand: 20, deficit_cost: 9}
            links:
              - {from: dam, to: town}
              - {name: lift, from: canal, to: dam, capacity: 35, cost: 1, pump: {watch: {dam: 1}, start_below: 0.4, stop_above: 0.7, start_cost: 7, idle_cost: 2}}
            """
        );

        study.Shows("dam.storage", 40, 55, 70, 85, 65, 45, 25);
        study.Shows("cost", 0, 42, 35, 35, 0, 0, 0);
        study.Reports(("pumped", 15));
    }

    [Fact]
    public void Energy_follows_the_head_at_the_start_of_the_step()
    {
        var study = Plant("capacity: 20, hydropower: {head: dam.level - 50, minimum_head: 85, energy_value: 2}");

        study.Shows("plant.energy", 20 * MegawattHours, 20 * 0.9 * MegawattHours, 0);
        study.Shows("dam.storage", 80, 60, 60);
        study.Reports(("benefit", 2 * 38 * MegawattHours / 3), ("energy", 38 * MegawattHours / 3));
    }

    [Fact]
    public void A_limit_on_power_takes_more_water_at_a_lower_head()
    {
        // 0.5 MW is 4,380 MWh in a common year.
        var study = Plant("hydropower: {head: dam.level - 50, max_power: 0.5, energy_value: 2}", years: 2);

        double first = 4380 / MegawattHours;
        study.Shows("plant.energy", 4380, 4380);
        study.Shows("plant.flow", first, first / (1 - (first / 200)));
    }

    [Fact]
    public void Firm_energy_is_made_while_there_is_water_and_charged_when_there_is_none()
    {
        // Kept water is worth more than spare energy, so only the promised 8,760 MWh is made.
        var study = Plant(
            "hydropower: {head: 100, firm_power: 1, firm_energy_cost: 3, energy_value: 0.001}",
            more: "outputs: [plant.energy_reliability]"
        );

        double shortfall = (3 * 8760) - (100 * MegawattHours);
        study.Shows("plant.energy", 8760, 8760, 8760 - shortfall);
        study.Reports(
            ("plant.energy_shortfall", shortfall / 3),
            ("cost", shortfall),
            ("plant.energy_reliability", 2.0 / 3)
        );
    }

    [Theory]
    [InlineData("minimum_flow_cost: 20", 6, 4, 5 * 6)]
    [InlineData("minimum_flow_cost: 2", 0, 10, 2 * 6)]
    [InlineData("minimum_flow_priority: 1", 6, 4, 5 * 6)]
    [InlineData("cost: 0", 6, 4, 5 * 6)]
    [InlineData("minimum_flow_cost: 20, from_year: 2", 0, 10, 0)]
    public void A_minimum_flow_competes_by_its_penalty_or_comes_first(
        string keys,
        double river,
        double farm,
        double cost
    )
    {
        var study = Study.Of(
            $$"""
            step: year
            years: 1
            nodes:
              spring: {type: inflow, flow: 10}
              farm: {type: demand, demand: 10, deficit_cost: 5}
              sea: {type: outlet}
            links: [{from: spring, to: farm}, {from: spring, to: sea, minimum_flow: 6, {{keys}}}]
            """
        );

        study.Shows("sea.delivered", river);
        study.Shows("farm.delivered", farm);
        study.Shows("cost", cost);
    }

    [Fact]
    public void A_demands_only_canal_carries_its_own_loss()
    {
        // 8 arrive for 10 sent. When only 5 are left, 4 arrive.
        var study = Study.Of(
            """
            step: year
            years: 2
            nodes:
              dam: {type: reservoir, capacity: 15}
              farm: {type: demand, demand: 8, deficit_cost: 5}
            links: [{name: canal, from: dam, to: farm, loss: 0.2, cost: 1}]
            """
        );

        study.Shows("canal.flow", 10, 5);
        study.Shows("farm.deficit", 0, 4);
        study.Shows("cost", 10, 5 + 20);
        study.Reports(("water_balance.losses", 1.5));
    }

    [Theory]
    [InlineData("travel_time: 2, initial_flow: 5", new double[] { 5, 5, 10, 20 })]
    [InlineData("travel_time: 1, loss: 0.1", new double[] { 0, 9, 18, 27 })]
    [InlineData("loss: 0.1", new double[] { 10, 19, 28, 37 })]
    public void Water_arrives_late_and_a_loss_within_the_step_is_taken_in_the_next(string keys, double[] arriving)
    {
        var study = Study.Of(
            $$"""
            step: year
            years: 4
            nodes:
              spring: {type: inflow, flow: 10 * year}
              bridge: {type: junction}
              sea: {type: outlet}
            links: [{from: spring, to: bridge, {{keys}}}, {from: bridge, to: sea}]
            """
        );

        study.Shows("sea.delivered", arriving);
    }

    [Fact]
    public void A_licence_lapses_and_is_renewed_on_its_day()
    {
        var study = Study.Of(
            """
            step: month
            steps: 8
            nodes:
              well: {type: source, licence: {volume: 25, initial: 15, reset_month: 4}}
              town: {type: demand, demand: 10, deficit_cost: 5}
            links: [{from: well, to: town}]
            """
        );

        study.Shows("town.delivered", 10, 5, 0, 10, 10, 5, 0, 0);
        study.Shows("well.licence", 5, 0, 0, 15, 5, 0, 0, 0);
    }

    [Fact]
    public void A_ramp_limit_follows_the_last_flow_and_a_link_opens_in_its_year()
    {
        var study = Study.Of(
            """
            step: year
            years: 5
            nodes:
              well: {type: source}
              town: {type: demand, demand: 10, deficit_cost: 5}
            links: [{name: main, from: well, to: town, capacity: main.last_flow + 4, from_year: 2}]
            """
        );

        study.Shows("town.delivered", 0, 4, 8, 10, 10);
    }

    // The level falls from 150 m by 1 m for every 2 hm3.
    private static Study Plant(string keys, int years = 3, string more = "") =>
        Study.Of(
            $$"""
            step: year
            years: {{years}}
            unit: hm3
            nodes:
              dam: {type: reservoir, capacity: 100, value: 1, geometry: {volume: [0, 100], level: [100, 150]} }
              sea: {type: outlet}
            links: [{name: plant, from: dam, to: sea, {{keys}} }]
            {{more}}
            """
        );
}
