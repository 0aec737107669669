using System.Text.Encodings.Web;
using System.Text.Json;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Units;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Network.Starters;

/// <summary>
/// A first study for a user's own record: how large a reservoir, with sizes and a demand scaled to the river.
/// </summary>
/// <param name="Text">The study file.</param>
/// <param name="Used">The record, with only the site that the study uses.</param>
/// <param name="Whole">The record with all its columns.</param>
internal sealed record StarterStudy(string Text, FlowRecord Used, FlowRecord Whole)
{
    private static readonly JsonSerializerOptions Literal = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    // Names that mean something else in the study's formulas.
    private static readonly string[] Reserved = ["month", "year", "size", "demand"];

    // The reservoirs to compare, in years of mean flow.
    private static readonly double[] SizesInYears = [0.125, 0.25, 0.5, 1, 2];

    /// <param name="path">The record, which the study will find beside itself.</param>
    /// <param name="reading">The keys of <see cref="InflowsSchemas.Reading"/> that the user gave.</param>
    /// <exception cref="InputException">The record cannot be read.</exception>
    public static StarterStudy For(string path, Section reading)
    {
        var request = new RecordRequest(reading);
        reading.Field.Diagnostics.ThrowIfErrors();

        var where = new Location(path);
        var pathField = reading.Field with { Node = new Scalar(where, path, IsQuoted: true) };
        var whole = request.Read(pathField, new StudyFiles(""));
        var chosen = request.Choose(whole);
        var site = chosen.Columns[0];
        var traces = chosen.Columns.Where(column => column.Site == site.Site);
        var step = chosen.Step == TimeStep.Year ? TimeStep.Year : TimeStep.Month;
        var unit = site.Unit?.Volume is { IsRate: true } ? FlowUnit.Parse("hm3") : site.Unit?.Volume;

        // As in a study, flows of no stated unit are volumes a row.
        RecordColumn[] withUnit =
        [
            .. traces.Select(trace => trace with { Unit = site.Unit ?? new FlowUnit("units", 1) }),
        ];
        var selection = request.Selection with { Step = step };
        var ensemble = RecordEnsemble.Of(chosen with { Columns = withUnit });
        var used = ensemble.WithEachTrace(trace => selection.Apply(trace, where)).Pooled(where);

        double meanFlow = MeanOfFirstSite(unit is null ? used : used.ConvertedTo(unit, where));
        if (!(meanFlow > 0))
        {
            throw new InputException(
                where,
                $"\"{site.Site}\" has no mean flow above 0 to plan with.",
                "Choose another column with --site."
            );
        }

        return new StarterStudy(Write(path, reading, site.Site, step, unit, meanFlow), used, whole);
    }

    private static double MeanOfFirstSite(FlowRecord record) =>
        record.Columns[0].Values.Where(double.IsFinite).DefaultIfEmpty().Average();

    /// <param name="meanFlow">In one step.</param>
    private static string Write(
        string path,
        Section reading,
        string site,
        TimeStep step,
        FlowUnit? unit,
        double meanFlow
    )
    {
        double annualFlow = step == TimeStep.Year ? meanFlow : 12 * meanFlow;
        string title = Quoted($"How large a reservoir for {Path.GetFileNameWithoutExtension(path)}?");
        string flow = site.All(char.IsAsciiLetter) && !Reserved.Contains(site) ? site : Quoted($"[{site}]");
        string sizes = string.Join(", ", SizesInYears.Select(years => Rounded(years * annualFlow)));
        string indifference = Rounded(0.02 * annualFlow);
        return $$"""
            # The flows are yours. The demand, the sizes and the costs are placeholders scaled to them: put in your own.
            # The mean flow is about {{Rounded(annualFlow)}} {{unit?.Name ?? "units"}} a year.
            title: {{title}}
            seed: 1
            model:
              kind: network
              step: {{step.Name()}}
              years: 50
              warmup_years: 5
              {{UnitLine(unit)}}
              inflows:
                record: {{Quoted(Path.GetFileName(path))}}
                generator: auto{{ReadingLines(reading)}}
              parameters:
                size: {{Rounded(annualFlow / 2)}}
                demand: {{Rounded(0.8 * meanFlow)}} # a {{step.Name()}}
              nodes:
                river: {type: inflow, flow: {{flow}}}
                lake: {type: reservoir, capacity: size, initial: 0.5 * size, value: 0.01}
                users: {type: demand, demand: demand, deficit_cost: 20} # for each unit not delivered
                sea: {type: outlet}
              links:
                - {from: river, to: lake}
                - {from: lake, to: users}
                - {from: lake, to: sea}
              annual_cost: 0.5 * size
            alternatives:
              grid:
                size: [0, {{sizes}}]
            select:
              minimize: cost
              procedure: auto
              probability: 0.95
              indifference: {{indifference}} # the smallest difference in yearly cost that would change your mind

            """;
    }

    private static string UnitLine(FlowUnit? unit)
    {
        if (unit is not null)
            return $"unit: {unit.Name}";
        return "# The record states no unit, so each row counts as a volume. "
            + "For a rate, give \"unit\" here and under \"inflows\".";
    }

    /// <summary>The user's keys for reading the record, each after a line break. The formula picks the site.</summary>
    private static string ReadingLines(Section reading)
    {
        var given = reading.Field.Entries().Where(entry => entry.Name != "sites");
        return string.Concat(given.Select(entry => $"\n    {entry.Name}: {Yaml(entry.Node)}"));
    }

    /// <summary>To two significant digits, with no exponent unless it is huge.</summary>
    private static string Rounded(double value) => $"{double.Parse($"{value:G2}")}";

    private static string Quoted(string text) => JsonSerializer.Serialize(text, Literal);

    private static string Yaml(DocumentNode node) =>
        node is Sequence list ? $"[{string.Join(", ", list.Items.Select(Yaml))}]" : Quoted(((Scalar)node).Text);
}
