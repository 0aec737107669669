using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Nodes;
using WaterSim.Pywr.Parameters;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Conversion;

/// <summary>
/// Writes a Pywr 1 model as a study with the same flows, or lists all that stands in the way. Nothing is approximated.
/// </summary>
internal sealed class PywrConverter
{
    private const int MaxNamed = 8;

    private readonly ConversionContext context;
    private readonly Passages passages;
    private readonly Scenarios scenarios;
    private readonly ParameterConverter parameters;
    private readonly NodeConverter nodes;

    private PywrConverter(string path)
    {
        context = new ConversionContext(path);
        passages = new Passages(context);
        scenarios = new Scenarios(context.Draft);
        parameters = new ParameterConverter(context, passages, scenarios);
        nodes = new NodeConverter(context, parameters, passages);
    }

    private PywrDocument Document => context.Document;

    /// <param name="studyName">The file name that the study will have.</param>
    /// <exception cref="InputException">The model is faulty, or some of it has no exact equivalent.</exception>
    public static ImportedStudy Convert(string path, string studyName)
    {
        var converter = new PywrConverter(path);
        converter.ConvertModel();
        return converter.Write(Path.GetFileName(path), studyName);
    }

    // Each part is tried alone, so that one fault does not hide the next.
    private void ConvertModel()
    {
        var diagnostics = context.Diagnostics;
        foreach (var scenario in Document.Root["scenarios"]?.List() ?? [])
            diagnostics.Try(() => scenarios.Add(new PywrItem(scenario, "A scenario")));

        context.Draft.ElementNames.UnionWith(Document.Nodes.Keys);
        foreach (var (name, node) in Document.Nodes)
            diagnostics.Try(() => nodes.Convert(name, node));

        var licences = new LicenceConverter(context, parameters);
        foreach (var (name, node) in Document.Nodes)
        {
            if (node["type"] is not null && node.Type == "annualvirtualstorage")
                diagnostics.Try(() => licences.Attach(name, node));
        }

        new EdgeConverter(context, passages, nodes.StudyTypes).Convert();
        Document.Root.Skip("metadata", "solver", "pywr_editor");
        Document.Root.RefuseUnreadKeys();
        diagnostics.ThrowIfErrors();
    }

    private ImportedStudy Write(string modelName, string studyName)
    {
        var notes = NotesOnWhatIsLeftOut();
        string recordName = $"{Path.GetFileNameWithoutExtension(studyName)}-series.csv";
        string title = Document.Root["metadata"]?.Peek("title")?.Text() ?? Path.GetFileNameWithoutExtension(modelName);
        string origin =
            $"Converted from the Pywr model {modelName}. Volumes are for a whole step, in that model's unit.";
        string study = context.Draft.ToYaml(title, comments: [origin, .. notes], TimeKeys(recordName));

        Dictionary<string, string> records = [];
        if (context.Series.Count > 0)
            records[recordName] = context.Series.ToCsv();

        var plan = ConvertedStudyCheck.ReadBack(context, studyName, study, records);
        var files = new Dictionary<string, string>(records) { [studyName] = study };
        return new ImportedStudy(files, notes, plan);
    }

    private List<string> NotesOnWhatIsLeftOut()
    {
        List<string> notes = [];
        Note("Recorders were left out, since outputs and series.csv take their place", Document.Recorders);
        Note("Parameters that no flow depends on were left out", parameters.UnusedNames());
        Note("Nodes that only add up others were left out", nodes.Aggregates);
        return notes;

        void Note(string what, IReadOnlyList<string> names)
        {
            if (names.Count == 0)
                return;
            string more = names.Count > MaxNamed ? $" and {names.Count - MaxNamed} more" : "";
            notes.Add($"{what}: {string.Join(", ", names.Take(MaxNamed))}{more}.");
        }
    }

    private IEnumerable<string> TimeKeys(string recordName)
    {
        var steps = context.Steps;
        var (firstDay, days) = steps.Periods[0];
        yield return $"step: {steps.Step.Name()}";
        if (steps.Step == TimeStep.Day && days > 1)
            yield return $"days_per_step: {days}";
        yield return $"steps: {steps.Periods.Count}";

        var inflows = new ElementKeys()
            .With("record", recordName)
            .With("generator", "historical")
            .With("missing", "none");
        yield return context.Series.Count > 0 ? $"inflows: {inflows}" : $"start: {firstDay:O}";
    }
}
