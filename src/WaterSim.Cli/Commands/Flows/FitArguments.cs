using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Fitting;
using WaterSim.Inflows.Fits;
using WaterSim.Inflows.Reading;

namespace WaterSim.Cli.Commands.Flows;

/// <summary>The options of every command that fits a flow model.</summary>
internal sealed class FitArguments(Command command, RecordArguments records)
{
    public KeyOptions Options { get; } =
        new(
            command,
            new ObjectSchema([
                new KeySchema(
                    "model",
                    new ChoiceSchema([.. FitOptions.FamilyNames]),
                    "The kind of model; auto by default."
                ),
                .. InflowsSchemas.Fitting.Keys,
            ])
        );

    public ReviewedFit Load(ParseResult parsed)
    {
        var diagnostics = new Diagnostics();
        var keys = Options.Read(parsed, diagnostics);
        var options = FitRequest.Read(
            keys["model"]?.Choice<ModelFamily>(FitOptions.FamilyNames) ?? ModelFamily.Auto,
            keys
        );
        diagnostics.ThrowIfErrors();

        var (record, whole) = records.Load(parsed, trim: true);
        if (
            !records.Options.Given(parsed).Contains("--site")
            && RecordArguments.OtherColumns(record, whole) is { } others
        )
            Screen.Note(others);
        RecordArguments.ShowRemarks(record);
        return ReviewedFit.Of(record, options, records.Where(parsed));
    }
}
