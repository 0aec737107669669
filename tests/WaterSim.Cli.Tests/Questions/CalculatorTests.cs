using System.Text.Json;

namespace WaterSim.Cli.Tests.Questions;

public sealed class CalculatorTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void Design_select_gives_the_run_lengths_of_Vicens_and_Schaakes_table_3()
    {
        var design = Json(
            "design select --alternatives 4 --first-stage 30 --probability 0.995 --indifference 1e6 --variances 3e12,2.23e12,7.03e12,3.18e12"
        );
        Assert.Equal(4.37717, design.GetProperty("h").GetDouble(), 1e-4);
        Assert.Equal([58, 43, 135, 61], Numbers(design.GetProperty("replications")));
    }

    [Fact]
    public void Design_compare_gives_case_IV_B() =>
        Assert.Equal(
            [142, 142],
            Numbers(
                Json("design compare --difference 0.5e6 --variances 3.24e12 --lag1 0.4 --cross-correlation 0.3")
                    .GetProperty("years")
            )
        );

    [Fact]
    public void Design_search_gives_Chengs_tables()
    {
        var curve = Json(
                "design search --spread-sd 0.0322 --noise-sd 0.000563 --population 230 --top 10 --candidates 120,2000"
            )
            .GetProperty("curve");
        Assert.Equal(0.999, curve[0].GetProperty("inclusion").GetDouble(), 5e-4);
        Assert.Equal(0.9325, curve[1].GetProperty("probability").GetDouble(), 1e-4);
    }

    [Fact]
    public void Runlength_always_gives_an_m_and_warns_of_a_short_series()
    {
        var ran = here.Run("runlength", Repository.Data("studies/nile.csv"), "--precision", "2", "--json");
        Assert.False(ran.Json.GetProperty("converged").GetBoolean());
        Assert.Equal(2590.9855, ran.Json.GetProperty("m").GetDouble(), 1e-4);
        Assert.Contains("too short for its persistence", ran.Error);
    }

    [Theory]
    [InlineData(
        "design compare --difference 1 --variances 1 --lag1 -0.5 --cross-correlation 0.5",
        "within 0.3333 of 0"
    )]
    [InlineData("design compare --difference 1 --variances 1,2,3", "one for each")]
    [InlineData("design compare --difference 1 --variances 1 --probability 0.4", "no better than a guess")]
    [InlineData("design search --spread-sd 1 --noise-sd 1 --top 5", "--population")]
    [InlineData("runlength out.csv --precision 0", "above 0")]
    [InlineData("runlength out.csv --precision 1", "no file")]
    public void Bad_arguments_say_what_to_change(string command, string fragment) =>
        here.Run(command.Split(' ')).Refused(fragment);

    private static IEnumerable<double> Numbers(JsonElement list) =>
        list.EnumerateArray().Select(item => item.GetDouble());

    private JsonElement Json(string command) => here.Run([.. command.Split(' '), "--json"]).Json;
}
