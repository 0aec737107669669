using WaterSim.Core.Input;
using WaterSim.Network.Starters;

namespace WaterSim.Studies.Tests.Plans;

public sealed class StudyReaderTests
{
    private const string Study = """
        title: Two plans
        model:
          kind: gaussian
          parameters: {a: 1, b: 2}
          mean: a + 10 * b
          sd: 0
          years: 1
        simulate: {replications: 2}

        """;

    [Fact]
    public void Every_mistake_is_reported_at_once_with_its_line_and_fix()
    {
        var faults = Faults(
            """
            titel: Typos
            model:
              kind: gaussian
              parameters: {size: 1}
              mean: 1 / (size - 2)
              sd: sise
              years: 1
            alternatives:
              small: {size: 2}
              large: {siez: 3}
            simulate: {replications: 2.5}
            """
        );

        Assert.Equal([1, 5, 6, 10, 11], faults.Select(fault => fault.Where!.Line));
        string[] fixes =
        [
            "Did you mean \"title\"?",
            "In alternative \"small\", size is 2.",
            "Did you mean \"size\"?",
            "Did you mean \"size\"?",
            "Write 3.",
        ];
        Assert.All(fixes.Zip(faults), pair => Assert.StartsWith(pair.First, pair.Second.Fix));
    }

    [Fact]
    public void An_error_quotes_its_line_and_points_at_the_value() =>
        Assert.Equal(
            """
            study.yaml:9:7: error: "seed" is -1, but must be at least 0 and at most 9,007,199,254,740,991.
              9 | seed: -1
                |       ^^
              Give a value in that range.
            """,
            Assert.Single(Faults(Study + "seed: -1")).ToString()
        );

    [Fact]
    public void A_grid_runs_its_last_key_fastest_and_includes_its_end()
    {
        var plan = Registry.Reader.Parse(
            Study + "alternatives: {grid: {a: [1, 2], b: {from: 0.1, to: 0.3, step: 0.1}}}"
        );
        Assert.Equal(
            [
                [1, 0.1],
                [1, 0.2],
                [1, 0.3],
                [2, 0.1],
                [2, 0.2],
                [2, 0.3],
            ],
            plan.Alternatives.Select(alternative => alternative.Parameters)
        );
        Assert.Equal("a=2, b=0.3", plan.Alternatives[^1].Name);
    }

    [Fact]
    public void A_parameter_given_as_a_formula_follows_the_others()
    {
        var result = Registry
            .Reader.Parse(Study.Replace("b: 2", "b: 2 * a") + "alternatives: {one: , three: {a: 3}}")
            .Answer();
        Assert.Equal([21, 63], result.Alternatives.Select(alternative => alternative.Outputs["value"].Mean));
    }

    [Fact]
    public void Settings_change_add_and_remove_values()
    {
        var plan = Registry.Reader.Parse(
            Study + "alternatives: {x.1: {a: 1}, y: {a: 2}}",
            settings: ["alternatives.x.1.a=7", "alternatives.y=null", "seed=5", "model.parameters.b=1"]
        );
        Assert.Equal([7, 1], Assert.Single(plan.Alternatives).Parameters);
        Assert.Equal(5UL, plan.Seed);
    }

    [Theory]
    [InlineData(
        "simulate.replicatons=3",
        "--set simulate.replicatons=3: error: \"simulate\" has no key \"replicatons\""
    )]
    [InlineData("title", "needs a dotted key and a value")]
    [InlineData("title.x=1", "is a single value")]
    [InlineData("title=[", "not valid YAML")]
    [InlineData("simulate=null", "asks no question")]
    [InlineData("model.kind=gausian", "Did you mean \"gaussian\"")]
    [InlineData("model.parameters={a: b, b: a + 1}", "depends on itself")]
    [InlineData("alternatives.grid={a: {from: 0, to: 1, step: 1e-12}}", "the limit is 100,000")]
    [InlineData(
        "alternatives.grid={a: {from: 0, to: 999, step: 1}, b: {from: 0, to: 999, step: 1}}",
        "1,000,000 combinations"
    )]
    [InlineData("alternatives.grid={a: {from: 0, to: 1, step: 0}}", "never lead")]
    [InlineData("alternatives.grid={a: [1, 1]}", "Two alternatives")]
    public void A_bad_setting_is_named(string setting, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Registry.Reader.Parse(Study, settings: [setting])).Message
        );

    [Fact]
    public void A_repeated_key_cites_both_lines() =>
        Assert.Contains("on lines 1 and 9", Assert.Single(Faults(Study + "title: Again")).Message);

    [Fact]
    public void Deep_nesting_and_alias_bombs_are_refused()
    {
        Assert.Contains("nests deeper", Faults("a: " + new string('[', 100_000))[0].Message);
        string bomb =
            "a0: &a0 [1, 1]\n"
            + string.Concat(Enumerable.Range(1, 50).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        Assert.Contains("aliases expanded", Faults(bomb)[0].Message);
    }

    [Fact]
    public void Identity_follows_values_and_not_their_layout()
    {
        string id = Registry.Reader.Parse(Study).Id;
        const string Json = """
            {"title": "Two plans", "seed": 1,
            	"model": {"kind": "gaussian", "parameters": {"a": 1, "b": 2}, "mean": "a + 10 * b", "sd": 0, "years": 1},
            	"simulate": {"replications": 2}}
            """;
        Assert.Equal(
            id,
            Registry.Reader.Parse("# A comment\r\n" + Study.ReplaceLineEndings("\r\n"), "elsewhere.yaml").Id
        );
        Assert.Equal(id, Registry.Reader.Parse(Json).Id);
        Assert.NotEqual(id, Registry.Reader.Parse(Study, settings: ["seed=2"]).Id);
        Assert.NotEqual(id, Registry.Reader.Parse(Study.Replace("10", "11")).Id);
    }

    [Fact]
    public void A_submitted_study_cannot_read_a_file_that_did_not_come_with_it()
    {
        var plan = Registry.Reader.Load(Repository.Data("studies/replay-nile.yaml"));
        Assert.Equal(plan.Id, Registry.Reader.Unpack(plan.Bundle).Id);

        var prying = plan.Bundle with { Settings = [$"model.inflows.record={Repository.Data("studies/nile.csv")}"] };
        Assert.Contains(
            "a silo reads no files",
            Assert.Throws<InputException>(() => Registry.Reader.Unpack(prying)).Message
        );
    }

    [Theory]
    [InlineData("seed: 1\nmodel:\n\tkind: gaussian\n", "study.yaml:3:1", "tab")]
    [InlineData("title:\u00A0Dams\nseed: 1\n", "study.yaml:1:7", "no-break space")]
    public void A_blank_that_nobody_can_see_is_found_and_named(string text, string place, string blank) =>
        Assert.Matches(
            $"^{place}: error: .*{blank}",
            Assert.Throws<InputException>(() => Registry.Reader.Parse(text)).Message
        );

    [Fact]
    public void The_rehearsal_is_a_sound_study_since_nobody_would_see_it_fail() =>
        Assert.Equal(2, Registry.Reader.Parse(ToyStudy.Text).Answer().Alternatives.Count);

    [Fact]
    public void A_damaged_study_is_read_or_refused_and_never_crashes()
    {
        string path = Repository.Data("studies/pump.yaml");
        string text = File.ReadAllText(path);
        text =
            text[..text.IndexOf("optimize", StringComparison.Ordinal)]
            + "alternatives: {a: {size: 1}, b: {size: 2}}\nselect: {minimize: cost, probability: 0.9, indifference: 1}";
        string[] junk =
        [
            "",
            "-",
            "0",
            "[",
            "]",
            "{",
            "}",
            ":",
            ",",
            "\n",
            "\t",
            "\"",
            "*a",
            "&a ",
            "1e999",
            "/0",
            " null ",
            "~",
            "!!x ",
            "? ",
            "é",
        ];
        var random = new Random(3);
        int refused = 0;
        for (int i = 0; i < 1_500; i++)
        {
            int at = random.Next(text.Length - 8);
            string damaged = text.Remove(at, random.Next(8)).Insert(at, junk[random.Next(junk.Length)]);
            var fault = Record.Exception(() => Registry.Reader.Parse(damaged, path));
            Assert.True(fault is null or InputException, $"{damaged}\n{fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 500, 1_499);
    }

    private static IReadOnlyList<Diagnostic> Faults(string text) =>
        Assert.Throws<InputException>(() => Registry.Reader.Parse(text)).Diagnostics;
}
