using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Plans;

namespace WaterSim.Network.Tests;

/// <summary>A small network study, written inline and run once.</summary>
internal sealed class Study(Plan plan)
{
    public Plan Plan => plan;

    public string Warnings => string.Join('\n', plan.Answer().Warnings);

    /// <summary>An output of the first replication.</summary>
    public double this[string output] => Outputs()[output];

    /// <param name="model">The model's keys but for <c>kind</c>. The first is on line 3 of the file.</param>
    public static Study Of(string model, string rest = "") =>
        new(
            Registry.Reader.Parse(
                $"model:\n  kind: network\n  {model.ReplaceLineEndings("\n  ")}\n{rest}\nsimulate: {{replications: 1}}"
            )
        );

    public static Study Load(string name, params string[] settings) =>
        new(Registry.Reader.Load(Repository.Data(name.Contains('/') ? name : $"studies/{name}"), settings));

    public static string Errors(string model, string rest = "") =>
        Assert.Throws<InputException>(() => Of(model, rest)).Message;

    public static void Close(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-9 * Math.Max(1, Math.Abs(a)));

    public Replica Replica(int alternative = 0, long replication = 0, bool common = false) =>
        new(plan.Alternatives[alternative].Parameters, new RandomStreams(7, alternative, replication, common));

    public Dictionary<string, double> Outputs(int alternative = 0)
    {
        var info = plan.Model.Info;
        var row = new double[info.Outputs.Count];
        plan.Model.CreateRun().Replicate(info, [Replica(alternative)], row);
        return info.Outputs.Zip(row).ToDictionary(output => output.First.Name, output => output.Second);
    }

    /// <summary>Turns every routine into machine code now, as a long run would in time.</summary>
    public Study Compile()
    {
        var program = ((NetworkModel)plan.Model).Program;
        Routine[] routines =
        [
            program.SetUp,
            program.Start,
            program.BeforeAllocation,
            program.AfterAllocation,
            program.AfterYear,
            program.Observe,
        ];
        foreach (var routine in routines)
            routine.Compile();
        return this;
    }

    public IEnumerable<string> Dates() => plan.Definition.Trace(plan.Model, Replica())!.Rows.Select(row => row.Date);

    /// <summary>Asserts a column of the first replication's series.</summary>
    public void Shows(string column, params double[] expected) => Close(expected, Series()[column]);

    /// <summary>Asserts outputs of the first replication.</summary>
    public void Reports(params (string Output, double Value)[] expected)
    {
        var outputs = Outputs();
        Assert.All(expected, pair =>
            Assert.Equal(pair.Value, outputs[pair.Output], 1e-9 * Math.Max(1, Math.Abs(pair.Value)))
        );
    }

    public Dictionary<string, double[]> Series(int alternative = 0)
    {
        var series = plan.Definition.Trace(plan.Model, Replica(alternative))!;
        double[][] rows = [.. series.Rows.Select(row => row.Values.ToArray())];
        return series
            .Columns.Index()
            .ToDictionary(column => column.Item, column => rows.Select(row => row[column.Index]).ToArray());
    }
}
