using System.Text;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Network.Reading;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;
using WaterSim.Questions.Simulate;
using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Conversion;

/// <summary>A Pywr model as a study, not yet written to disk.</summary>
/// <param name="Files">The text of the study, and of its record if it needs one, by file name.</param>
/// <param name="Notes">What was left out because it does not change the flows.</param>
internal sealed record ImportedStudy(IReadOnlyDictionary<string, string> Files, IReadOnlyList<string> Notes, Plan Plan);

/// <summary>
/// Writes a Pywr 1 model as a study with the same flows, or lists all that stands in the way. Nothing is approximated.
/// </summary>
internal sealed partial class PywrConverter
{
    private const int MaxNamed = 8,
        MaxScenarios = 100_000;

    private readonly Diagnostics diagnostics = new();
    private readonly StudyDraft draft = new();
    private readonly PywrDocument document;
    private readonly PywrSteps steps;
    private readonly StepSeries series;
    private readonly Dictionary<string, (FormulaText Position, int Size)> scenarios = [];

    private PywrConverter(string path)
    {
        document = new PywrDocument(path, diagnostics);
        var timestepper = new PywrItem(document.Root.Need("timestepper"), "The timestepper");
        steps = PywrSteps.Read(timestepper);
        timestepper.RefuseTheRest();
        series = new StepSeries(steps);
    }

    /// <param name="studyName">The file name that the study will have.</param>
    /// <exception cref="InputException">The model is faulty, or some of it has no exact equivalent.</exception>
    public static ImportedStudy Convert(string path, string studyName) =>
        new PywrConverter(path).Write(Path.GetFileName(path), studyName);

    private static IEnumerable<string> Note(string what, IReadOnlyList<string> names) =>
        names.Count == 0
            ? []
            :
            [
                $"{what}: {string.Join(", ", names.Take(MaxNamed))}{(names.Count > MaxNamed ? $" and {names.Count - MaxNamed} more" : "")}.",
            ];

    private ImportedStudy Write(string modelName, string studyName)
    {
        var root = document.Root;
        foreach (var scenario in root["scenarios"]?.List() ?? [])
            Try(() => ReadScenario(new PywrItem(scenario, "A scenario")));
        ConvertNetwork();
        root.Skip("metadata", "solver", "pywr_editor");
        root.RefuseTheRest();
        diagnostics.ThrowIfErrors();

        string[] notes =
        [
            .. Note("Recorders were left out, since outputs and series.csv take their place", document.Recorders),
            .. Note(
                "Parameters that no flow depends on were left out",
                [.. document.Parameters.Keys.Where(name => !converted.Keys.Any(key => key.Name == name))]
            ),
            .. Note("Nodes that only add up others were left out", totals),
        ];
        string recordName = $"{Path.GetFileNameWithoutExtension(studyName)}-series.csv";
        string study = draft.ToYaml(
            root["metadata"]?.Peek("title")?.Text() ?? Path.GetFileNameWithoutExtension(modelName),
            [
                $"Converted from the Pywr model {modelName}. Volumes are for a whole step, in that model's unit.",
                .. notes,
            ],
            TimeKeys(recordName)
        );
        Dictionary<string, string> record = series.Count > 0 ? new() { [recordName] = series.ToCsv() } : [];
        return new ImportedStudy(
            new Dictionary<string, string>(record) { [studyName] = study },
            notes,
            ReadBack(studyName, study, record)
        );
    }

    private void ReadScenario(PywrItem item)
    {
        string name = item.Need("name").Text() ?? "";
        int size = (int)(item["size"]?.Integer(1, MaxScenarios) ?? 1);
        scenarios[name] = (draft.AddScenario(name, size), size);
        item.Skip("ensemble_names");
        item.RefuseTheRest();
    }

    private IEnumerable<string> TimeKeys(string recordName)
    {
        var (first, days) = steps.Periods[0];
        yield return $"step: {steps.Step.Name()}";
        if (steps.Step == TimeStep.Day && days > 1)
            yield return $"days_per_step: {days}";
        yield return $"steps: {steps.Periods.Count}";
        yield return series.Count > 0
            ? $"inflows: {new ElementKeys().With("record", recordName).With("generator", "historical").With("missing", "none")}"
            : $"start: {first:O}";
    }

    /// <summary>Checks the study as <c>check</c> would, and that its record is read as it was meant.</summary>
    private Plan ReadBack(string studyName, string study, Dictionary<string, string> record)
    {
        Plan plan;
        try
        {
            plan = new StudyReader(new Catalogue([new NetworkKind()], [new SimulateKind()])).Unpack(
                new StudyBundle(
                    studyName,
                    study,
                    [],
                    record.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value)),
                    new Dictionary<string, string>()
                )
            );
        }
        catch (InputException exception)
        {
            var summary = Diagnostic.Error(
                document.Root.Field.Where,
                "The converted study would not run, so it was not written.",
                "Correct in the Pywr model what the lines above show."
            );
            throw new InputException([.. exception.Diagnostics, summary]);
        }

        if (((NetworkDefinition)plan.Definition).Flows is not { } flows)
            return plan;
        int rows = series.Amounts(0).Count();
        double[] read = new double[flows.Sites.Count * rows];
        var trace = flows.CreateTrace();
        trace.Start(plan.Alternatives[0].Parameters, default);
        trace.Fill(read, rows, rows);
        var meant = flows.Sites.SelectMany(site =>
            series.Amounts(Enumerable.Range(0, series.Count).First(column => StepSeries.Heading(column) == site))
        );
        return read.SequenceEqual(meant) && flows.Start == steps.Periods[0].First
            ? plan
            : throw document.Root.Refusal(
                "its time series were not read back as they were written",
                "Look for extreme values in them."
            );
    }

    // One fault must not hide the next.
    private void Try(Action convert) =>
        diagnostics.Catch(() =>
        {
            convert();
            return this;
        });
}
