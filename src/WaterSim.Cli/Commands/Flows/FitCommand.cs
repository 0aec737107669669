using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Documents.Writing;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Reports.Pages;

namespace WaterSim.Cli.Commands.Flows;

internal sealed class FitCommand : ICommandDefinition
{
    public Command Create()
    {
        var command = new CommandWithExample(
            "fit",
            "Fits a flow model to a record, and shows how well it reproduces it.",
            "watersim fit nile/nile.csv --out model.yaml --report fit.html\nwatersim fit nile/nile.csv --order 1,1 --transform log --json"
        );
        var output = new Option<string>("--out")
        {
            Description = "Writes the model as YAML, for a study or \"generate\" to use.",
            HelpName = "FILE",
        };
        var report = new Option<string>("--report")
        {
            Description = "Writes the diagnostics as one HTML page.",
            HelpName = "FILE",
        };
        var json = CommonOptions.Json();
        foreach (var option in (Option[])[output, report, json])
            command.Options.Add(option);
        var records = new RecordArguments(command);
        var fitting = new FitArguments(command, records);
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(output) is { } name && !ModelFile.HasExtension(name))
                throw new InputException(
                    null,
                    $"A model's file ends in .yaml or .json, and \"{name}\" does not.",
                    "Use a name such as model.yaml."
                );

            var fit = fitting.Load(parsed);
            if (parsed.GetValue(json))
                Screen.Json(FitJson.Of(fit));
            else
                Show(FitPage.Brief(fit));
            foreach (string warning in fit.Model.Warnings)
                Screen.Warning(warning);

            if (parsed.GetValue(output) is { } model)
                Save("Model", model, ModelText(fit, model));
            if (parsed.GetValue(report) is { } page)
                Save(
                    "Report",
                    page,
                    PageRenderer.Render(
                        FitPage.Of(fit, string.Join(", ", records.Paths(parsed).Select(Path.GetFileName)))
                    )
                );

            void Save(string what, string path, string text)
            {
                records.Write(parsed, path, file => file.Write(text));
                Screen.Note($"{what}: {path}");
            }
        });
        return command;
    }

    private static string ModelText(ReviewedFit fit, string path)
    {
        const int MaxValues = YamlReader.MaxValues / 2;
        if (ModelWriter.ResampledBy(fit.Model) is { } record && (long)record.Length * record.Columns.Count > MaxValues)
            throw new InputException(
                null,
                $"This model's file would hold its record, of more than the limit of {MaxValues:N0} values.",
                "Give the study or \"generate\" the record itself."
            );
        var tree = ModelWriter.ToJson(fit.Model, withRecord: true);
        return path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? ResultJson.Write(tree)
            : ModelYaml.Write(tree);
    }

    private static void Show(IEnumerable<Block> blocks)
    {
        foreach (var block in blocks)
        {
            if (block is not Paragraph)
                Screen.Line();
            if (block is Table table)
            {
                Screen.Line(table.Caption);
                Screen.Table(table.Columns, table.Rows, table.TextColumns);
            }

            foreach (
                string line in block switch
                {
                    Heading heading => [heading.Text],
                    Paragraph paragraph => [paragraph.Text],
                    Bullets list => list.Items,
                    _ => [],
                }
            )
                Screen.Line(line);
        }
    }
}
