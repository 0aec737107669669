using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.VisualBasic.FileIO;
using WaterSim.Documents.Writing;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Tests.Reporting;

public sealed partial class ResultFilesTests : IDisposable
{
    private const string Script = "<script>alert(1)</script>";
    private const string Formula = "=1+1";
    private const string River = "Río \"Alto\", Nº 2";

    private const string Basin = $$$"""
        title: '{{{Script}}}'
        model:
          kind: network
          step: year
          years: 20
          unit: hm3
          inflows: {generator: {kind: arma, sites: {flow: {mean: 10, noise_sd: 3} } } }
          parameters: {size: 5}
          nodes:
            '{{{Script}}}': {type: inflow, flow: flow}
            '{{{River}}}': {type: reservoir, capacity: size, value: 0.1}
            '{{{Formula}}}': {type: demand, demand: 9, deficit_cost: 10}
            sea: {type: outlet}
          links: [{from: '{{{Script}}}', to: '{{{River}}}'}, {from: '{{{River}}}', to: '{{{Formula}}}'}, {from: '{{{River}}}', to: sea}]
          annual_cost: size
        alternatives: {'{{{Script}}}': {size: 0}, '{{{Formula}}}': {size: 3}, '{{{River}}}': {size: 9}}
        """;

    private readonly string folder = Directory.CreateTempSubdirectory("watersim-").FullName;

    [Theory]
    [InlineData("simulate.replications=5")]
    [InlineData("select={minimize: cost, indifference: 2}")]
    [InlineData("estimate={output: cost, precision: 2}")]
    [InlineData(
        "tradeoff={objectives: [{minimize: cost}, {minimize: deficit}], weights: [[1, 0], [0, 1]], indifference: 2}"
    )]
    public void Hostile_names_stay_text_in_the_report_its_drawings_and_every_table(string question)
    {
        string report = Write(Registry.Reader.Parse(Basin, settings: [question]));

        Assert.DoesNotContain("<script", report);
        Assert.All([Script, Formula, River], name => Assert.Contains(name, WebUtility.HtmlDecode(report)));
        Assert.All(Svg().Matches(report), drawing => Assert.NotEmpty(XElement.Parse(drawing.Value).Descendants()));
        foreach (var table in Directory.GetFiles(folder, "*.csv").Select(Rows))
        {
            Assert.All(table, row => Assert.Equal(table[0].Length, row.Length));
            Assert.DoesNotContain(table.SelectMany(row => row), cell => cell.StartsWith('='));
        }

        Assert.Equal(
            [Script, $"'{Formula}", River],
            Rows(Path.Combine(folder, "alternatives.csv")).Skip(1).Select(row => row[0])
        );
    }

    [Theory]
    [InlineData("simulate.replications=2")]
    [InlineData("select={maximize: value, indifference: 100, first_stage: 5}")]
    public void Ten_thousand_alternatives_make_a_short_page_and_a_whole_table(string question)
    {
        const string Study = """
            model: {kind: gaussian, mean: level, sd: 1, years: 1, parameters: {level: 0}}
            alternatives: {grid: {level: {from: 1, to: 10000, step: 1}}}
            """;

        Assert.InRange(Write(Registry.Reader.Parse(Study, settings: [question])).Length, 5_000, 400_000);
        Assert.Equal(10_001, Rows(Path.Combine(folder, "alternatives.csv")).Count);
    }

    [Fact]
    public void The_command_in_the_report_fixes_the_split_of_a_search_and_repeats_it()
    {
        const string Study = """
            model: {kind: gaussian, mean: level, sd: 1, parameters: {level: 0}}
            search: {maximize: value, over: {level: {min: 0, max: 1}}, budget: {years: 5000}}
            """;
        string report = Write(Registry.Reader.Parse(Study));

        string[] settings = [.. Setting().Matches(report).Select(match => match.Value)];

        Assert.Equal(["search.candidates", "search.years_each"], settings.Select(setting => setting.Split('=')[0]));
        Assert.Equal(
            File.ReadAllText(Path.Combine(folder, ResultFolder.Result)),
            ResultJson.Write(Registry.Reader.Parse(Study, settings: settings).Answer())
        );
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    // The framework's own parser, which shares nothing with our writer.
    private static List<string[]> Rows(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
            rows.Add(row);
        return rows;
    }

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();

    [GeneratedRegex(@"(?<=--set )search[\w.=]+")]
    private static partial Regex Setting();

    private string Write(Plan plan)
    {
        using var simulator = new Simulator(plan.Model);
        var procedure = plan.Start();
        simulator.Complete(procedure);
        var (result, traces) = plan.Conclude(procedure);
        new ResultFiles(Registry.Catalogue).Write(
            folder,
            plan,
            ResultJson.Write(result),
            traces,
            () => new RunRecord(1, 1, 1, 1, "0", plan.Id, Script, [Formula]),
            default
        );
        return File.ReadAllText(Path.Combine(folder, ResultFolder.Report));
    }
}
