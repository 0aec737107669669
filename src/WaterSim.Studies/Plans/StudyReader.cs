using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Questions;

namespace WaterSim.Studies.Plans;

/// <summary>Turns a study file into a plan, or into the list of all that is wrong with it.</summary>
internal sealed class StudyReader(Catalogue catalogue)
{
    // Past this, a JSON reader that keeps numbers as doubles would change the seed in a result.
    public const long MaxSeed = (1L << 53) - 1;

    /// <exception cref="InputException">The study has errors.</exception>
    public Plan Load(string path, IReadOnlyList<string>? settings = null) =>
        Parse(YamlReader.Decode(path, InputFile.Read(path, YamlReader.MaxFileBytes)), path, settings);

    /// <summary>Reads a study as if <paramref name="text"/> were the file at <paramref name="path"/>.</summary>
    public Plan Parse(string text, string path = "study.yaml", IReadOnlyList<string>? settings = null) =>
        Read(path, text, settings ?? [], new StudyFiles(Path.GetDirectoryName(path) ?? ""), null);

    /// <summary>Rebuilds a submitted study, with no access to files and only the programs given.</summary>
    public Plan Unpack(StudyBundle bundle, IReadOnlyDictionary<string, RegisteredModel>? registered = null) =>
        Read(bundle.FileName, bundle.Text, bundle.Settings, new StudyFiles(bundle), registered);

    private Plan Read(
        string file,
        string text,
        IReadOnlyList<string> settings,
        StudyFiles files,
        IReadOnlyDictionary<string, RegisteredModel>? registered
    )
    {
        var diagnostics = new Diagnostics();
        var root = YamlReader.Parse(file, text, diagnostics);
        if (root is not Mapping)
            throw new InputException(
                new Location(file),
                "This is not a study: it has no \"model\" and no question.",
                "Start from an example: watersim init nile"
            );
        root = settings.Aggregate(root, (node, setting) => Overrides.Apply(node, setting, diagnostics));

        // Only the keys matter here, so the shapes of kinds that the study does not use are never built.
        var study = new Field("study", root, new Location(file), diagnostics).Section(
            catalogue.StudyKeys(Schema.Text, _ => Schema.Text),
            "a study"
        );
        string? title = study["title"]?.Text();
        ulong seed = (ulong)(study["seed"]?.Integer(0, MaxSeed) ?? 1);
        var parameters = new ParameterSet(study["model"]?.Peek("parameters"));
        var alternatives = AlternativesReader.Read(study["alternatives"], parameters);

        var modelContext = new ModelContext(diagnostics, files, parameters, alternatives)
        {
            Registered = registered ?? new Dictionary<string, RegisteredModel>(),
        };
        var modelKind = FindModelKind(study["model"]);
        var definition = modelKind is null
            ? null
            : diagnostics.Catch(() =>
                modelKind.Read(
                    study["model"]!.Section(Catalogue.ModelKeys(modelKind), $"the {modelKind.Name} model"),
                    modelContext
                )!
            );

        var questionContext = new QuestionContext(diagnostics, parameters, alternatives, definition);
        var questionKind = FindQuestionKind(study);
        var question = questionKind is null
            ? null
            : diagnostics.Catch(() =>
                questionKind.Read(study[questionKind.Name]!.Section(questionKind.Keys), questionContext)!
            );
        diagnostics.ThrowIfErrors();

        WarnOfIdleParameters(study, parameters, alternatives);
        var plan = new Plan
        {
            Identity = StudyIdentity.Of((Mapping)root, seed, files.Files),
            Bundle = new StudyBundle(file, text, settings, files.Files, files.Derived),
            Title = title ?? "Untitled study",
            Seed = seed,
            Parameters = parameters,
            Alternatives = alternatives,
            ModelKind = modelKind!.Name,
            Definition = definition!,
            Model = definition!.Build(questionContext.Outputs),
            QuestionKind = questionKind!.Name,
            Question = question!,
            Warnings = [],
        };
        plan.Question.Check(plan, diagnostics);
        diagnostics.ThrowIfErrors();
        return plan with { Warnings = diagnostics.All };
    }

    private IModelKind? FindModelKind(Field? model)
    {
        string[] names = [.. catalogue.Models.Select(kind => kind.Name)];
        if (model is not null && model.Peek("kind") is null)
            model.Error("The model needs \"kind\".", $"Add one of: {string.Join(", ", names)}.");
        string? name = model?.Peek("kind")?.Choice(names);
        return catalogue.Models.FirstOrDefault(kind => kind.Name == name);
    }

    private IQuestionKind? FindQuestionKind(Section study)
    {
        var asked = catalogue.Questions.Where(kind => study[kind.Name] is not null).ToList();
        var names = catalogue.Questions.Select(kind => kind.Name);
        if (asked.Count == 0 && !study.Field.Entries().Any(entry => Spelling.Nearest(entry.Name, names) is not null))
            study.Field.Error("The study asks no question.", $"Add one of: {string.Join(", ", names)}.");
        foreach (var extra in asked.Skip(1))
            study[extra.Name]!.Error(
                $"The study asks both \"{asked[0].Name}\" and \"{extra.Name}\".",
                $"Keep one. On the command line, --set {extra.Name}=null removes this one."
            );
        return asked.FirstOrDefault();
    }

    private static void WarnOfIdleParameters(
        Section study,
        ParameterSet parameters,
        IReadOnlyList<Alternative> alternatives
    )
    {
        for (int i = 0; i < parameters.Names.Count; i++)
        {
            if (
                !parameters.IsUsed(i)
                && alternatives.Any(alternative => alternative.Parameters[i] != alternatives[0].Parameters[i])
            )
                study["alternatives"]!.Warning(
                    $"The alternatives differ in \"{parameters.Names[i]}\", but the model never uses it.",
                    "Use it in one of the model's numbers, or remove it."
                );
        }
    }
}
