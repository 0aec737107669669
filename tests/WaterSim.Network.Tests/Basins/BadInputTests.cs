using WaterSim.Core.Input;

namespace WaterSim.Network.Tests.Basins;

public sealed class BadInputTests
{
    private const string Valley = """
        step: month
        years: 2
        unit: hm3
        parameters: {size: 50}
        nodes:
          river: {type: inflow, flow: 10}
          dam: {type: reservoir, capacity: size}
          town: {type: demand, demand: 4, deficit_cost: 9}
          sea: {type: outlet}
        links:
          - {from: river, to: dam}
          - {from: dam, to: town}
          - {from: dam, to: sea}
        """;

    [Theory]
    [InlineData("capacity: size", "capacity: -5", 9, "\"capacity\" is -5, but must be at least 0")]
    [InlineData("capacity: size", "capacty: 5", 9, "Did you mean \"capacity\"?")]
    [InlineData("capacity: size", "capacity: sise", 9, "Did you mean \"size\"?")]
    [InlineData("capacity: size", "capacity: size, initial: 60", 9, "starts with 60 hm3 but holds only 50 hm3")]
    [InlineData("capacity: size", "capacity: size, evaporation: 5", 9, "0.05 for 5%")]
    [InlineData("capacity: size", "capacity: 5 m3/s", 9, "is a volume, but m3/s is a rate")]
    [InlineData("capacity: size", "capacity: 2 * dam.fill", 9, "dam.capacity -> dam.fill -> dam.capacity")]
    [InlineData("capacity: size", "capacity: 1 + dam.storage", 9, "not known until then")]
    [InlineData("capacity: size", "capacity: size, evaporation_depth: 80", 9, "needs the surface area")]
    [InlineData(
        "capacity: size",
        "capacity: size, geometry: {volume: [0, 60, 55], level: [1, 2, 3]}",
        9,
        "55 follows 60"
    )]
    [InlineData(
        "capacity: size",
        "capacity: size, geometry: {volume: [0, 60], level: [9, 2]}",
        9,
        "\"level\" does not rise"
    )]
    [InlineData(
        "capacity: size",
        "capacity: size, geometry: {volume: [0, 5], level: [1, 2]}",
        9,
        "its table ends at 5"
    )]
    [InlineData(
        "capacity: size",
        "capacity: size, geometry: {volume: [0, 60], level: [0, 30], area: [0, 500]}",
        9,
        "units are mixed up"
    )]
    [InlineData(
        "capacity: size",
        "capacity: size, zones: [{up_to: 9, value: 1}], value: 2",
        9,
        "values must fall with height"
    )]
    [InlineData("type: reservoir", "type: resevoir", 9, "Did you mean \"reservoir\"?")]
    [InlineData("flow: 10", "flow: 1 / 0", 8, "does not come to a finite number")]
    [InlineData("flow: 10", "flow: 10 / (month - 3)", 8, "finite number on 2001-03-01")]
    [InlineData("flow: 10", "flow: \"max(1, log(dam.storage - 51))\"", 8, "finite number on 2001-01-01")]
    [InlineData("flow: 10", "flow: 0.1 * dam.storage + 1 m3/s", 8, "all of this sum")]
    [InlineData("capacity: size", "capacity: size, flood_cost: 3", 9, "no \"flood_space\" to apply to")]
    [InlineData(
        "deficit_cost: 9",
        "deficit_curve: [{up_to: 1, cost: 9}], programmed_cost: 2",
        10,
        "\"programmed_cost\" is not used"
    )]
    [InlineData("flow: 10", "flow: [1, 2, 3]", 8, "lists 3 values")]
    [InlineData("demand: 4", "demand: 7 - month", 10, "is -1 on 2001-08-01")]
    [InlineData(", deficit_cost: 9", "", 10, "needs \"deficit_cost\"")]
    [InlineData(
        "deficit_cost: 9",
        "deficit_cost: 9, programmed_cost: 10",
        10,
        "programmed_cost (10) is above deficit_cost (9)"
    )]
    [InlineData("deficit_cost: 9", "deficit_curve: [{up_to: 0.5, cost: 9}, {up_to: 1, cost: 2}]", 10, "The cost falls")]
    [InlineData(
        "deficit_cost: 9",
        "deficit_cost: 9, hedging: {watch: {dma: 1}, start_below: 0.5}",
        10,
        "no reservoir \"dma\""
    )]
    [InlineData("deficit_cost: 9", "deficit_cost: 9, class: homes", 10, "no class \"homes\"")]
    [InlineData("to: town}", "to: twon}", 14, "Did you mean \"town\"?")]
    [InlineData("to: town}", "to: dam}", 14, "\"dam_to_dam\" goes from \"dam\" to itself")]
    [InlineData("to: town}", "to: sea}", 15, "the one on line 14")]
    [InlineData("from: dam, to: sea", "from: town, to: sea", 15, "a demand passes no water on")]
    [InlineData("to: town}", "to: town, pump: {watch: {river: 1}, start_below: 0.5}}", 14, "no reservoir \"river\"")]
    [InlineData("to: town}", "to: town, hydropower: {head: 9, efficiency: 90}}", 14, "0.9 for 90%")]
    [InlineData("to: town}", "to: river, cost: -1}", 14, "\"dam_to_river\", \"river_to_dam\"")]
    [InlineData("to: sea}", "to: sea, capacity: 1}", 9, "nowhere to go at \"dam\" on 2001-01-01: 5 is left over")]
    [InlineData("to: sea}", "to: sea, minimum_flow: 30}", 9, "cannot be met at \"dam\" on 2001-03-01")]
    [InlineData("unit: hm3", "unit: m3/s", 5, "must be a volume")]
    [InlineData("unit: hm3", "rules: {a: b + 1, b: 2 * a}", 5, "a -> b -> a")]
    [InlineData("unit: hm3", "objectives: {a: b + 1, b: 2 * a}", 5, "a -> b -> a")]
    [InlineData("unit: hm3", "objectives: {a: town.resiliance}", 5, "Did you mean \"town.resilience\"?")]
    [InlineData("years: 2\n", "", 1, "needs \"years\"")]
    public void A_mistake_is_reported_once_with_its_line(string right, string wrong, int line, string message)
    {
        var thrown = Assert.Throws<InputException>(() => Study.Of(Valley.Replace(right, wrong)));

        var error = Assert.Single(thrown.Diagnostics, diagnostic => diagnostic.Severity == Severity.Error);
        Assert.Contains(message, error.ToString());
        Assert.Equal(line, error.Where!.Line);
        Assert.NotEmpty(error.Fix!);
    }

    [Fact]
    public void All_mistakes_are_reported_together_with_the_alternative_at_fault()
    {
        string model =
            Valley.Replace("to: town", "to: twon").Replace("flow: 10", "flow: rain")
            + "\n  - {from: dam, to: river, cost: -1}";

        string errors = Study.Errors(model, "alternatives: {fine: {size: 1}, odd: {size: -2}}");

        Assert.Contains("no node \"twon\"", errors);
        Assert.Contains("\"rain\" means nothing", errors);
        Assert.Contains("without limit", errors);
        Assert.Contains("In alternative \"odd\", size is -2.", errors);
    }

    [Fact]
    public void A_negative_loop_between_reservoirs_names_its_links()
    {
        string errors = Study.Errors(
            """
            step: year
            years: 1
            nodes:
              a: {type: reservoir, capacity: 5}
              b: {type: reservoir, capacity: 5}
              c: {type: reservoir, capacity: 5}
            links: [{from: a, to: b}, {from: b, to: c, cost: 1}, {from: c, to: a, cost: -2}]
            """
        );

        Assert.All(["a_to_b", "b_to_c", "c_to_a"], link => Assert.Contains($"\"{link}\"", errors));
    }

    [Theory]
    [InlineData(
        "  sea: {type: outlet}",
        "  sea: {type: outlet}\n  pond: {type: reservoir, capacity: 1}",
        "No link joins \"pond\""
    )]
    [InlineData("flow: 10", "flow: 4 - month", "negative in 16 of 24 steps, by 72 hm3 in all")]
    [InlineData("flow: 10", "flow: 1e7", "units may be mixed up")]
    [InlineData("capacity: size", "capacity: size, minimum: 5", "no effect without")]
    public void A_likely_mistake_is_a_warning(string right, string odd, string message) =>
        Assert.Contains(message, Study.Of(Valley.Replace(right, odd)).Warnings);

    // One cubic metre a second through 2001 and 2002 is 31.536 hm3 a year.
    [Theory]
    [InlineData("\"[size] / 50 m3/s\"")]
    [InlineData("(size - 49) m3/s")]
    public void A_unit_may_follow_brackets(string flow) =>
        Study.Of(Valley.Replace("flow: 10", $"flow: {flow}")).Reports(("water_balance.inflow", 31.536));

    [Fact]
    public void A_sound_study_has_no_warnings() => Assert.Empty(Study.Of(Valley).Warnings);

    [Fact]
    public void A_reservoir_of_no_size_passes_water_on()
    {
        var study = Study.Of(Valley, "alternatives: {none: {size: 0}}");

        Assert.Equal(0, study["deficit"]);
        Assert.Equal(6 * 12, study["spill"]);
        Assert.All(study.Outputs().Values, value => Assert.True(double.IsFinite(value)));
    }

    [Fact]
    public void Demands_of_nothing_keep_their_columns()
    {
        var study = Study.Of(
            """
            step: year
            years: 1
            nodes:
              well: {type: source, limit: 25}
              a: {type: demand, demand: 0, deficit_cost: 1}
              b: {type: demand, demand: 25, deficit_cost: 1}
              c: {type: demand, demand: 0, deficit_cost: 1}
            links: [{from: well, to: a}, {from: well, to: b}, {from: well, to: c}]
            """
        );

        Assert.Equal([0, 25, 0], "abc".Select(name => study.Series()[$"well_to_{name}.flow"][0]));
        Assert.Equal(1, study["reliability"]);
    }

    [Fact]
    public void A_tie_goes_to_the_first_name_with_a_warning()
    {
        var study = Study.Of(
            """
            step: year
            years: 1
            nodes:
              well: {type: source, limit: 10}
              west: {type: demand, demand: 10, deficit_cost: 0.3}
              east: {type: demand, demand: 10, deficit_cost: 0.1, benefit: 0.2}
            links: [{from: well, to: west}, {from: well, to: east}]
            """
        );

        Assert.Equal((0, 10), (study["east.deficit"], study["west.deficit"]));
        Assert.Contains("tie for water among \"west\", \"east\"", study.Warnings);
    }
}
