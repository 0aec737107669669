using System.Text;
using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Hydrology.Tests;

/// <summary>Records, models and traces for tests.</summary>
internal static class Rivers
{
    public static Location Nowhere { get; } = new("test");

    public static FlowRecord Nile => Load(Repository.Data("studies/nile.csv"));

    public static FlowRecord Read(string text, ReadOptions? options = null) =>
        RecordReader.Read("flows.csv", Encoding.UTF8.GetBytes(text), options ?? new());

    public static FlowRecord Load(string path) => RecordReader.Read(path, File.ReadAllBytes(path), new());

    public static FlowRecord Shared(string name) => Load(Repository.Shared($"records/{name}"));

    public static FlowModel Fitted(this FlowRecord record, FitOptions options) =>
        ModelFitter.Fit(record, options, Nowhere);

    public static FlowModel Stated(string yaml)
    {
        var diagnostics = new Diagnostics();
        var field = ModelFile.Parse("model.yaml", yaml, diagnostics);
        return new ModelReader(ModelNumbers.Plain, TimeStep.Year).Read(field)
            ?? throw new InputException(diagnostics.All);
    }

    /// <summary>An annual model of one site.</summary>
    public static FlowModel Arma(string site) => Stated($"{{kind: arma, sites: {{a: {{{site}}}}}}}");

    /// <summary>Each trace's flows, by site.</summary>
    public static IEnumerable<double[][]> Traces(
        this IFlowSource source,
        int count,
        int steps,
        params double[] parameters
    )
    {
        var trace = source.CreateTrace();
        for (int i = 0; i < count; i++)
        {
            double[] flows = new double[steps * source.Sites.Count];
            trace.Start(parameters, new RandomStreams(1, 0, i));
            trace.Fill(flows, steps, steps);
            yield return [.. flows.Chunk(steps)];
        }
    }

    /// <summary>The first site's traces.</summary>
    public static IEnumerable<double[]> Traces(
        this FlowModel model,
        int count,
        int steps,
        TraceOptions? options = null
    ) => model.Source(options ?? new()).Traces(count, steps).Select(sites => sites[0]);

    public static double[] Trace(this FlowModel model, int steps) => model.Traces(1, steps).Single();

    /// <summary>One trace, as if it had been observed.</summary>
    public static FlowRecord Synthetic(this FlowModel model, int steps)
    {
        var source = model.Source(new());
        return new FlowRecord(
            source.Calendar,
            [.. source.Traces(1, steps).Single().Zip(source.Sites, (flows, name) => new RecordColumn(name, flows))]
        );
    }
}
