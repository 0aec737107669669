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
    private static readonly KeySchema ModelKey = new(
        "model",
        new ChoiceSchema([.. FitOptions.FamilyNames]),
        "The kind of model; auto by default."
    );

    public KeyOptions Options { get; } = new(command, new ObjectSchema([ModelKey, .. InflowsSchemas.Fitting.Keys]));

    public ReviewedFit Load(ParseResult parsed)
    {
        var diagnostics = new Diagnostics();
        var keys = Options.Read(parsed, diagnostics);
        var family = keys["model"]?.Choice<ModelFamily>(FitOptions.FamilyNames) ?? ModelFamily.Auto;
        var options = FitRequest.Read(family, keys);
        diagnostics.ThrowIfErrors();

        var (ensemble, whole) = records.Load(parsed, trim: true);
        var record = ensemble.Pooled(records.Where(parsed));
        bool choseSites = records.Options.Given(parsed).Contains("--site");
        if (!choseSites && RecordArguments.OtherColumns(record, whole) is { } others)
            Screen.Note(others);
        RecordArguments.ShowRemarks(record);
        FitRequest.WarnOfIdleKeys(options, keys, record.Step);
        Screen.Report(diagnostics.All);
        return ReviewedFit.Of(record, options, records.Where(parsed));
    }
}
