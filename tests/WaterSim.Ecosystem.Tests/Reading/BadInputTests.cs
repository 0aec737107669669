using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Tests.Reading;

public sealed class BadInputTests
{
    private const string Sound = """
        step: year
        years: 5
        discount_rate: 0.05
        parameters: {share: 0.4}
        perpetuity: {growth: 0.01}
        water: {available: 10}
        authority: {shares: {a: share, b: 0.5}}
        factors: {fuel: {volatility: 0.1}, wind: {volatility: 0.1}}
        correlation: {between: [crops, fuel, wind], matrix: 0.5}
        markets: {crops: {intercept: 9, slope: 1, drift: 0.02}}
        producers:
          a: {market: crops, capacity: 1, unit_cost: fuel, water_per_unit: 1}
          b: {market: crops, capacity: 2, investment: {unit_cost: 9, step: 1, limit: 5}}
        """;

    [Fact]
    public void A_sound_study_has_no_warnings() => Assert.Empty(Study.Of(Sound).Run().Warnings);

    [Fact]
    public void Investment_is_in_the_studys_currency() =>
        Assert.Equal("EUR a year", Study.Of($"{Sound}\ncurrency: EUR").Run().Model!.Units["b.investment"]);

    [Theory]
    [InlineData("share: 0.4", "share: 0.6", 9, "add up to 1.1")]
    [InlineData("b: 0.5", "b: 1.5", 9, "from 0 to 1")]
    [InlineData("b: 0.5", "c: 0.5", 9, "no producer \"c\"")]
    [InlineData("b: {market: crops", "b: {market: corps", 15, "Did you mean \"crops\"")]
    [InlineData("slope: 1", "slope: -1", 12, "cannot slope upward")]
    [InlineData("intercept: 9, slope: 1", "price: 9, quantity: 3, elasticity: -1", 12, "cannot slope upward")]
    [InlineData("slope: 1", "slope: 1, elasticity: 1", 12, "two kinds of demand")]
    [InlineData("matrix: 0.5", "matrix: -0.9", 11, "contradict")]
    [InlineData("matrix: 0.5", "matrix: [[1, 0, 0], [0, 2, 0], [0, 0, 1]]", 11, "from -1 to 1")]
    [InlineData("matrix: 0.5", "matrix: [[1, 0], [0, 1]]", 11, "needs 3")]
    [InlineData("fuel, wind]", "fuel, sun]", 11, "no market or factor \"sun\"")]
    [InlineData("growth: 0.01", "growth: 0.05", 7, "perpetual value is infinite")]
    [InlineData("drift: 0.02", "drift: 0.05", 12, "perpetual value is infinite")]
    [InlineData("discount_rate: 0.05", "discount_rate: 5", 5, "0.08 for 8%")]
    [InlineData("unit_cost: fuel", "unit_cost: fule", 14, "Did you mean \"fuel\"")]
    [InlineData("years: 5", "inflows: {record: none.csv}", 4, "no file")]
    [InlineData("step: 1,", "step: 0,", 15, "above 0")]
    [InlineData("limit: 5", "limit: 1e6", 15, "the limit is 1,000")]
    [InlineData("capacity: 2", "capacity: [1, 2]", 15, "list of 2")]
    public void A_mistake_is_reported_once_with_its_line(string right, string wrong, int line, string message)
    {
        var thrown = Assert.Throws<InputException>(() => Study.Of(Sound.Replace(right, wrong)));

        var error = Assert.Single(thrown.Diagnostics, diagnostic => diagnostic.Severity == Severity.Error);
        Assert.Contains(message, error.ToString());
        Assert.Equal(line, error.Where!.Line);
    }

    [Fact]
    public void A_formula_that_leaves_its_range_on_a_path_is_reported_with_its_year()
    {
        var plan = Study.Of(Sound.Replace("slope: 1", "slope: 3 - year"));

        var fault = Assert
            .IsType<InputException>(Assert.Throws<ReplicationException>(plan.Run).InnerException)
            .Diagnostics[0];

        Assert.Equal(12, fault.Where!.Line);
        Assert.StartsWith("In year 4, \"slope\" is -1", fault.Message);
    }

    [Theory]
    [InlineData(
        "equilibrium: {players: {a: &p {maximize: a.npv, over: {share: {min: 0, max: 0.5}}}, b: *p}}",
        "already set by \"a\""
    )]
    [InlineData(
        "equilibrium: {players: {a: {maximize: a.npv, over: {share: {min: 0, max: 0.5}}, leads: true}}}",
        "nobody follows"
    )]
    [InlineData("forecast: {paths: 0}", "at least 1")]
    public void A_faulty_question_is_refused(string question, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Study.Of(Sound, question)).Message);

    [Fact]
    public void Negative_water_is_counted_as_none_with_a_warning() =>
        Assert.Contains(
            "negative in 200 of 500 steps",
            Assert.Single(Study.Of(Sound.Replace("available: 10", "available: 3 - year")).Run().Warnings)
        );
}
