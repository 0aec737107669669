using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Tests;

/// <summary>Small ecosystems, written inline or changed from a file.</summary>
internal static class Study
{
    public static Plan Load(string name, params string[] settings) =>
        Registry.Reader.Load(Repository.Data($"studies/{name}.yaml"), settings);

    public static Plan Example(string name, params string[] settings) =>
        Registry.Reader.Load(Path.Combine(Repository.Root, "examples", name, $"{name}.yaml"), settings);

    /// <param name="model">The model's keys but for <c>kind</c>. The first is on line 3 of the file.</param>
    public static Plan Of(string model, string question = "simulate: {replications: 1}") =>
        Registry.Reader.Parse($"model:\n  kind: ecosystem\n  {model.ReplaceLineEndings("\n  ")}\n{question}");

    public static StudyResult Run(this Plan plan) => plan.Answer(TestContext.Current.CancellationToken);

    public static Dictionary<string, double> Means(this Plan plan, int alternative = 0) =>
        plan.Run().Alternatives[alternative].Outputs.ToDictionary(output => output.Key, output => output.Value.Mean);

    /// <summary>One path, step by step.</summary>
    public static Dictionary<string, double[]> Steps(this Plan plan, long path = 0)
    {
        var series = plan.Definition.Trace(
            plan.Model,
            new Replica(plan.Alternatives[0].Parameters, new RandomStreams(1, 0, path))
        )!;
        double[][] rows = [.. series.Rows.Select(row => row.Values)];
        return series
            .Columns.Index()
            .ToDictionary(column => column.Item, column => Array.ConvertAll(rows, row => row[column.Index]));
    }

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Max(1, Math.Abs(a)));
}
