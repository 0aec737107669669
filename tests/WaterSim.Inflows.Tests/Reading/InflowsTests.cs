using WaterSim.Core.Input;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Studies.Plans;
using static WaterSim.Inflows.Tests.StudyFolder;

namespace WaterSim.Inflows.Tests.Reading;

public sealed class InflowsTests : IDisposable
{
    private readonly StudyFolder folder = new();

    public InflowsTests() => folder.Write("nile.csv", File.ReadAllText(Repository.Data("studies/nile.csv")));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("flow", "m3/s", 2.5056)]
    [InlineData("flow (m3/s)", null, 2.5056)]
    [InlineData("flow", null, 29)]
    [InlineData("flow", "ML", 0.029)]
    public void Days_become_months_in_the_unit_of_the_model(string heading, string? unit, double february)
    {
        var rows = Enumerable.Range(0, 731).Select(day => $"{new DateOnly(2000, 1, 1).AddDays(day):O},1\n");
        folder.Write("daily.csv", $"date,{heading}\n" + string.Concat(rows));
        string unitKey = unit is null ? "" : $", unit: {unit}";

        var flows = Flows(Study($"record: daily.csv, generator: historical{unitKey}", "month", $"\"[{heading}]\""));

        Assert.Equal(24, flows.Length);
        Assert.Equal(february, flows.Traces(1, 2).Single()[0][1], 1e-12);
    }

    [Fact]
    public void A_model_file_gives_the_flows_of_the_fit_that_wrote_it()
    {
        folder.Write("model.yaml", ModelYaml.Write(ModelWriter.ToJson(Rivers.Nile.Fitted(new()), withRecord: true)));
        folder.Write("report.json", FitJson.Of(ReviewedFit.Of(Rivers.Nile, new(), Rivers.Nowhere)).ToJsonString());

        double[] First(string inflows) => Flows(Study(inflows)).Traces(1, 50).Single()[0];

        Assert.Equal(First("record: nile.csv"), First("generator: model.yaml"));
        Assert.Equal(First("record: nile.csv"), First("generator: report.json"));
    }

    [Fact]
    public void A_poor_fit_is_a_warning_in_the_result() =>
        Assert.Contains(
            Study("record: nile.csv, generator: {order: [0, 0]}")
                .Answer(TestContext.Current.CancellationToken)
                .Warnings,
            warning => warning.Contains("poorly")
        );

    [Theory]
    [InlineData("record: nile.csv, generator: historical, unit: km3", "hm", "not a known volume")]
    [InlineData("record: nile.csv, generator: historical, year_start: 10", "hm3", "\"year_start\" has no effect")]
    [InlineData("record: nile.csv, generator: {kind: historical, order: [1, 1]}", "hm3", "\"order\" has no effect")]
    [InlineData("record: nile.csv, generator: {order: [1, 1], criterion: bic}", "hm3", "\"criterion\" has no effect")]
    [InlineData("record: nile.csv, generator: {deseasonalise: true}", "hm3", "\"deseasonalise\" has no effect")]
    [InlineData(
        "generator: {kind: arma, sites: {flow: {mean: 9, noise_sd: 1, unit: GL}}}, unit: ML",
        "hm3",
        "is in GL"
    )]
    public void A_key_that_cannot_be_honoured_is_one_warning(string inflows, string unit, string message)
    {
        var plan = Study(inflows, unit: unit);

        Assert.Single(plan.Warnings, warning => warning.Message.Contains(message));
        Assert.Single(plan.Answer().Warnings, warning => warning.Contains(message));
    }

    [Fact]
    public void A_stated_model_follows_the_parameters()
    {
        var flows = Flows(Study("generator: {kind: arma, sites: {flow: {mean: 10 * x, noise_sd: 0}}}"));

        Assert.Equal([0], flows.ParametersUsed);
        Assert.Equal([30, 30], flows.Traces(1, 2, 3).Single()[0]);
    }

    [Fact]
    public void Climate_scales_the_mean_and_the_variability_apart()
    {
        double[] record = Rivers.Nile.Columns[0].Values;

        var scaled = Flows(Study("record: nile.csv, generator: historical, climate: {mean: x, variability: 1.5}"));
        double[] stressed = scaled.Traces(1, 100, 0.8).Single()[0];
        var trending = Flows(Study("record: nile.csv, generator: historical, climate: {mean_trend: -0.002}"));

        Assert.Equal(0.8 * record.Average(), stressed.Average(), 1e-9);
        Assert.Equal(0.8 * 1.5 * SeriesStatistics.Sd(record), SeriesStatistics.Sd(stressed), 1e-9);
        Assert.False(trending.IsStationary);
        Assert.Equal(0.9 * record[50], trending.Traces(1, 100, 1).Single()[0][50], 1e-9);
    }

    [Theory]
    [InlineData("record: gap.csv, generator: historical", "lacks 1 year from 2002")]
    [InlineData("record: nil.csv", "Did you mean \"nile.csv\"")]
    [InlineData(
        "generator: {kind: arma, sites: {flow: {mean: x, noise_sd: 1}}}, climate: {variability: 2}",
        "follows the parameters"
    )]
    [InlineData("generator: auto", "needs \"record\"")]
    [InlineData("record: nile.csv, generator: armaa", "Did you mean \"arma\"")]
    [InlineData("record: nile.csv, generator: {kind: fgn, block: 3}", "no meaning")]
    [InlineData("record: nile.csv, generator: fgn, parameter_uncertainty: true", "ARMA")]
    [InlineData("record: nile.csv, unit: buckets", "not a known unit")]
    [InlineData("generator: {kind: arma, step: month, sites: {flow: {mean: 1, noise_sd: 1}}}", "monthly")]
    public void Faulty_inflows_are_refused_with_their_line(string inflows, string cause)
    {
        folder.Write("gap.csv", "year,flow\n2001,1\n2003,2\n2004,3\n");

        string message = Assert.Throws<InputException>(() => Study(inflows)).Message;

        Assert.Contains("study.yaml:6:", message);
        Assert.Contains(cause, message);
    }

    private Plan Study(string inflows, string step = "year", string flow = "flow", string unit = "hm3") =>
        folder.Load(
            $$$"""
            model:
              kind: network
              step: {{{step}}}
              years: 2
              unit: {{{unit}}}
              inflows: { {{{inflows}}} }
              parameters: {x: 1}
              nodes: {river: {type: inflow, flow: {{{flow}}} }, sea: {type: outlet}}
              links: [{from: river, to: sea}]
            simulate: {replications: 1}
            """
        );
}
