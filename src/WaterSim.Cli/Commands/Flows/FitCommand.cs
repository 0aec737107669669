using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Documents.Writing;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Reports.Pages;

namespace WaterSim.Cli.Commands.Flows;

/// <summary><c>fit</c>: fits a flow model to a record.</summary>
internal sealed class FitCommand : CommandWithExample
{
    // The file must be read again, and holds more than the record.
    private const int MaxValuesInModel = YamlReader.MaxValues / 2;

    private readonly Option<string> output = new("--out")
    {
        Description = "Writes the model as YAML, for a study or \"generate\" to use.",
        HelpName = "FILE",
    };
    private readonly Option<string> report = new("--report")
    {
        Description = "Writes the diagnostics as one HTML page.",
        HelpName = "FILE",
    };
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly RecordArguments records;
    private readonly FitArguments fitting;

    public FitCommand()
        : base(
            "fit",
            "Fits a flow model to a record, and shows how well it reproduces it.",
            "watersim fit nile/nile.csv --out model.yaml --report fit.html",
            "watersim fit nile/nile.csv --order 1,1 --transform log --json"
        )
    {
        AddOptions(output, report, json);
        records = new RecordArguments(this);
        fitting = new FitArguments(this, records);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string? modelPath = parsed.GetValue(output);
        if (modelPath is not null && !ModelFile.HasExtension(modelPath))
        {
            throw new InputException(
                null,
                $"A model's file ends in .yaml or .json, and \"{modelPath}\" does not.",
                "Use a name such as model.yaml."
            );
        }

        var fit = fitting.Load(parsed);
        if (parsed.GetValue(json))
            Screen.Json(FitJson.Of(fit));
        else
            Show(FitPage.Brief(fit));
        foreach (string warning in fit.Model.Warnings)
            Screen.Warning(warning);

        if (modelPath is not null)
            Save(parsed, "Model", modelPath, ModelText(fit, modelPath));
        if (parsed.GetValue(report) is { } reportPath)
        {
            string recordNames = string.Join(", ", records.Paths(parsed).Select(Path.GetFileName));
            Save(parsed, "Report", reportPath, PageRenderer.Render(FitPage.Of(fit, recordNames)));
        }
    }

    private void Save(ParseResult parsed, string what, string path, string text)
    {
        records.Write(parsed, path, file => file.Write(text));
        Screen.Note($"{what}: {path}");
    }

    private static string ModelText(ReviewedFit fit, string path)
    {
        var record = ModelWriter.ResampledBy(fit.Model);
        if (record is not null && (long)record.Length * record.Columns.Count > MaxValuesInModel)
        {
            throw new InputException(
                null,
                $"This model's file would hold its record, of more than the limit of {MaxValuesInModel:N0} values.",
                "Give the study or \"generate\" the record itself."
            );
        }

        var tree = ModelWriter.ToJson(fit.Model, withRecord: true);
        bool isJson = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        return isJson ? ResultJson.Write(tree) : ModelYaml.Write(tree);
    }

    private static void Show(IEnumerable<Block> blocks)
    {
        foreach (var block in blocks)
        {
            if (block is not Paragraph)
                Screen.Line();
            Show(block);
        }
    }

    private static void Show(Block block)
    {
        switch (block)
        {
            case Heading heading:
                Screen.Line(heading.Text);
                break;
            case Paragraph paragraph:
                Screen.Line(paragraph.Text);
                break;
            case Bullets bullets:
                foreach (string item in bullets.Items)
                    Screen.Line(item);
                break;
            case Table table:
                Screen.Line(table.Caption);
                Screen.Table(table.Columns, table.Rows, table.TextColumns);
                break;
        }
    }
}
