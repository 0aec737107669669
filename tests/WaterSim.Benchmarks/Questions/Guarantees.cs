using WaterSim.Benchmarks.Runs;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;

namespace WaterSim.Benchmarks.Questions;

/// <summary>
/// The tables of docs/validation.md: what each procedure achieves against its guarantee. They do not depend on the
/// machine.
/// </summary>
internal static class Guarantees
{
    private static readonly (string Name, string Keys)[] Independent =
    [
        ("dudewicz-dalal", "procedure: dudewicz-dalal"),
        ("dudewicz-dalal, screening", "procedure: dudewicz-dalal, screening: true"),
        ("rinott", "procedure: rinott"),
        ("rinott, screening", "procedure: rinott, screening: true"),
    ];

    private static readonly (string Name, string Keys)[] Paired =
    [
        ("nelson-matejcik", "procedure: nelson-matejcik"),
        ("kim-nelson", "procedure: kim-nelson"),
        ("auto", "procedure: auto"),
    ];

    private static readonly (int Alternatives, int Repeats)[] Sizes = [(2, 10_000), (10, 4000), (100, 1000)];

    /// <param name="only">The tables to make; all if empty.</param>
    public static void Measure(string[] only)
    {
        (string Name, Action Make)[] tables =
        [
            ("select", Select),
            ("close", CloseRaces),
            ("drought", Drought),
            ("others", Others),
            ("search", Search),
        ];
        foreach (var (name, make) in tables.Where(table => only is [] || only.Contains(table.Name)))
        {
            Console.WriteLine($"\n{name}");
            make();
        }
    }

    private static void Select()
    {
        foreach (var (name, keys) in Independent)
            Row(name, keys, 0, equalVariances: false);
        foreach (var (name, keys) in Paired)
        {
            Row(name, keys, 0, equalVariances: false);
            Row(name, keys, 0.8, equalVariances: false);
        }

        Row("nelson-matejcik, equal variances", Paired[0].Keys, 0, equalVariances: true);
        Row("nelson-matejcik, equal variances", Paired[0].Keys, 0.8, equalVariances: true);

        static void Row(string name, string keys, double correlation, bool equalVariances)
        {
            string model = $"cross_correlation: {correlation}";
            string question = $"select: {{maximize: value, indifference: 1, {keys}}}";
            var cells = Sizes.Select(size =>
                Cells(Slippage(size.Alternatives, equalVariances, model, question), size.Repeats)
            );
            Console.WriteLine($"| {name} | {correlation} | {string.Join(" | ", cells)} |");
        }
    }

    private static void Drought()
    {
        foreach (string procedure in (string[])["dudewicz-dalal", "rinott", "nelson-matejcik", "kim-nelson", "auto"])
        {
            var plan = Registry.Reader.Load(Tool.Study("rare-drought"), [$"select.procedure={procedure}"]);
            Console.WriteLine($"| {procedure} | {Cells(plan, 300, referenceReplications: 400_000)} |");
        }
    }

    private static void Others()
    {
        (int Alternatives, string Model, string Question)[] cases =
        [
            (1, "lag1: 0.9", "estimate: {output: value, method: single-run, precision: 2}"),
            (1, "lag1: 0.9", "estimate: {output: value, method: single-run, precision: 0.3}"),
            (1, "lag1: 0.9, years: 100", "estimate: {output: value, extend: all, precision: 0.3}"),
            (1, "lag1: 0.9, years: 100", "estimate: {output: value, extend: one, precision: 0.45}"),
            (1, "lag1: 0.9, years: 100", "estimate: {output: value, extend: none, precision: 0.3}"),
            (2, "lag1: 0", "compare: {maximize: value, difference: 1}"),
            (2, "lag1: 0.4, cross_correlation: 0.3", "compare: {maximize: value, difference: 1}"),
            (2, "lag1: 0.9, cross_correlation: 0.8", "compare: {maximize: value, difference: 1}"),
            (
                5,
                "lag1: 0.7",
                "select: {maximize: value, indifference: 0.25, method: single-run, procedure: kim-nelson}"
            ),
            (
                10,
                "years: 1",
                "select: {maximize: value, indifference: 1, procedure: auto, subject_to: {value: {at_least: -1, tolerance: 1}}}"
            ),
            (10, "years: 1", "select: {maximize: value, indifference: 1, budget: {replications: 1500}}"),
        ];
        foreach (var (alternatives, model, question) in cases)
        {
            var plan = Slippage(
                alternatives,
                equalVariances: alternatives == 1,
                model,
                question,
                lead: question.Contains("0.25") ? 0.25 : 1
            );
            var result = Audit(plan, 4000);
            Console.WriteLine(
                $"| {question} | {alternatives} | {model} | {100 * result.Achieved:0.0} | {result.MeanSteps:N0} | "
                    + $"{string.Join(", ", result.Means)}"
            );
        }
    }

    private static void Search()
    {
        const string Sum = "a + b + c + d + e + f";
        string over = string.Join(", ", "abcdef".Select(name => $"{name}: {{min: 0, max: 1}}"));
        string bowl = string.Join(" + ", "abcdef".Select(name => $"({name} - 0.5)^2"));
        string[] models =
        [
            $"{Sum}, sd: 2",
            $"{Sum}, sd: 6",
            $"{Sum}, sd: 12, cross_correlation: 0.8",
            $"{Sum}, sd: 20",
            $"exp(2 * ({Sum})) / 50, sd: 1",
            $"exp(2 * ({Sum})) / 50, sd: 6",
            $"-exp(2 * ({Sum})) / 500, sd: 40",
            $"-exp({Sum}) / 10, sd: 40",
            $"{bowl}, sd: 1",
            $"a + 0 * ({Sum}), sd: 0.2",
            $"\"{Sum} + if(a > 0.2, 30, 0)\", sd: 6",
            $"{Sum}, sd: 60 / exp({Sum})",
            $"0 * ({Sum}) + a / 1000, sd: 6",
        ];
        foreach (string model in models)
        {
            var plan = Registry.Reader.Parse(
                $$"""
                model: {kind: gaussian, years: 50, parameters: {a: 0, b: 0, c: 0, d: 0, e: 0, f: 0}, mean: {{model}} }
                search: {minimize: value, over: { {{over}} }, budget: {years: 20000}, top_percent: 2}
                """
            );
            Row(model, Audit(plan, 1000));
        }

        Row(
            "the search example",
            Audit(Registry.Reader.Load("examples/search/search.yaml", []), 400, referenceReplications: 400_000)
        );

        static void Row(string name, AuditResult result) =>
            Console.WriteLine($"| {name} | {100 * result.Means["probability"]:0} | {100 * result.Achieved:0} |");
    }

    // Nothing is proved here for the procedures that drop alternatives: the best has a near rival, and the rest are one
    // indifference behind it.
    private static void CloseRaces()
    {
        foreach (string keys in (string[])["kim-nelson", "dudewicz-dalal, screening: true", "rinott, screening: true"])
        {
            string question = $"select: {{maximize: value, indifference: 1, procedure: {keys}}}";
            double[] rivalMeans = [0.1, 0.5, 0.9];
            var cells = rivalMeans.Select(rival =>
                Cells(Slippage(10, equalVariances: false, "years: 1", question, rival: rival), 4000)
            );
            Console.WriteLine($"| {keys} | {string.Join(" | ", cells)} |");
        }
    }

    // The best leads all others by the indifference. Unequal deviations run from 1.5 to 4.5, and the best has the
    // largest.
    private static Plan Slippage(
        int count,
        bool equalVariances,
        string model,
        string question,
        double lead = 1,
        double rival = 0
    )
    {
        var alternatives = Enumerable.Range(0, count).Select(i => $"a{i}: {{mu: {MeanOf(i)}, sigma: {SdOf(i)}}}");
        return Registry.Reader.Parse(
            $$"""
            model: {kind: gaussian, parameters: {mu: 0, sigma: 1}, mean: mu, sd: sigma, {{model}}}
            alternatives: { {{string.Join(", ", alternatives)}} }
            {{question}}
            """
        );

        double MeanOf(int alternative)
        {
            if (alternative == count - 1)
                return lead;
            return alternative == 0 ? rival : 0;
        }

        double SdOf(int alternative) => equalVariances ? 3 : 1.5 + (3.0 * alternative / (count - 1));
    }

    private static AuditResult Audit(Plan plan, int repeats, long? referenceReplications = null) =>
        new Audit(plan, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount })
        {
            TruthReplications = referenceReplications,
        }.Run(repeats);

    private static string Cells(Plan plan, int repeats, long? referenceReplications = null)
    {
        var result = Audit(plan, repeats, referenceReplications);
        string achieved = $"{100 * result.Achieved:0.0}";
        if (result.Consistent == false)
            achieved = $"**{achieved}**";
        return $"{achieved} | {result.MeanReplications:N0}";
    }
}
