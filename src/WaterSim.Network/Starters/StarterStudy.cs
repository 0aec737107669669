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
    private static readonly string[] Reserved = ["month", "year", "size", "demand"];

    /// <param name="path">The record, which the study will find beside itself.</param>
    /// <param name="reading">The keys of <see cref="InflowsSchemas.Reading"/> that the user gave.</param>
    /// <exception cref="InputException">The record cannot be read.</exception>
    public static StarterStudy For(string path, Section reading)
    {
        var (request, where) = (new RecordRequest(reading), new Location(path));
        reading.Field.Diagnostics.ThrowIfErrors();
        var whole = request.Read(
            reading.Field with
            {
                Node = new Scalar(where, path, IsQuoted: true),
            },
            new StudyFiles("")
        );
        var record = request.Choose(whole);
        var site = record.Columns[0];
        var step = record.Step == TimeStep.Year ? TimeStep.Year : TimeStep.Month;
        var unit = site.Unit?.Volume is { IsRate: true } ? FlowUnit.Parse("hm3") : site.Unit?.Volume;

        // As in a study, flows of no stated unit are volumes a row.
        record = (request.Selection with { Step = step }).Apply(
            record with
            {
                Columns = [site with { Unit = site.Unit ?? new FlowUnit("units", 1) }],
            },
            where
        );
        double mean = (unit is null ? record : record.In(unit, where))
            .Columns[0]
            .Values.Where(double.IsFinite)
            .DefaultIfEmpty()
            .Average();
        if (!(mean > 0))
            throw new InputException(
                where,
                $"\"{site.Name}\" has no mean flow above 0 to plan with.",
                "Choose another column with --site."
            );
        double annual = step == TimeStep.Year ? mean : 12 * mean;

        var given = ((Mapping)reading.Field.Node)
            .Entries.Where(entry => entry.Key.Text != "sites")
            .Select(entry => $"\n    {entry.Key.Text}: {Yaml(entry.Value)}");
        string flow =
            site.Name.All(char.IsAsciiLetter) && !Reserved.Contains(site.Name) ? site.Name : Quoted($"[{site.Name}]");
        string text = $$"""
            # The flows are yours. The demand, the sizes and the costs are placeholders scaled to them: put in your own.
            # The mean flow is about {{Rounded(annual)}} {{unit?.Name ?? "units"}} a year.
            title: {{Quoted($"How large a reservoir for {Path.GetFileNameWithoutExtension(path)}?")}}
            seed: 1
            model:
              kind: network
              step: {{step.Name()}}
              years: 50
              warmup_years: 5
              {{(
                unit is null
                    ? "# The record states no unit, so each row counts as a volume. For a rate, give \"unit\" here and under \"inflows\"."
                    : $"unit: {unit.Name}"
            )}}
              inflows:
                record: {{Quoted(Path.GetFileName(path))}}
                generator: auto{{string.Concat(given)}}
              parameters:
                size: {{Rounded(annual / 2)}}
                demand: {{Rounded(0.8 * mean)}} # a {{step.Name()}}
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
                size: [0, {{string.Join(
                ", ",
                ((double[])[0.125, 0.25, 0.5, 1, 2]).Select(share => Rounded(share * annual))
            )}}]
            select:
              minimize: cost
              procedure: auto
              probability: 0.95
              indifference: {{Rounded(
                0.02 * annual
            )}} # the smallest difference in yearly cost that would change your mind

            """;
        return new StarterStudy(text, record, whole);
    }

    private static string Rounded(double value) => $"{double.Parse($"{value:G2}")}";

    private static string Quoted(string text) => JsonSerializer.Serialize(text, Literal);

    private static string Yaml(DocumentNode node) =>
        node is Sequence list ? $"[{string.Join(", ", list.Items.Select(Yaml))}]" : Quoted(((Scalar)node).Text);
}
