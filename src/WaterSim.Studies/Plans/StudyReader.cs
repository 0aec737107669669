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
    public Plan Load(string path, IReadOnlyList<string>? settings = null)
    {
        byte[] bytes = InputFile.Read(path, YamlReader.MaxFileBytes);
        return Parse(YamlReader.Decode(path, bytes), path, settings);
    }

    /// <summary>Reads a study as if <paramref name="text"/> were the file at <paramref name="path"/>.</summary>
    public Plan Parse(string text, string path = "study.yaml", IReadOnlyList<string>? settings = null)
    {
        var files = new StudyFiles(Path.GetDirectoryName(path) ?? "");
        return Read(path, text, settings ?? [], files, registered: null);
    }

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
        var root = ReadDocument(file, text, settings, diagnostics);

        // Only the keys matter here, so the schemas of kinds that the study does not use are never built.
        var keys = catalogue.StudyKeys(Schema.Text, _ => Schema.Text);
        var study = new Field("study", root, new Location(file), diagnostics).Section(keys, "a study");
        string? title = study["title"]?.Text();
        ulong seed = (ulong)(study["seed"]?.Integer(0, MaxSeed) ?? 1);
        var parameters = new ParameterSet(study["model"]?.Peek("parameters"));
        var alternatives = AlternativesReader.Read(study["alternatives"], parameters);

        var modelContext = new ModelContext(diagnostics, files, parameters, alternatives)
        {
            Registered = registered ?? new Dictionary<string, RegisteredModel>(),
        };
        var model = ReadModel(study["model"], modelContext);
        var questionContext = new QuestionContext(diagnostics, parameters, alternatives, model?.Definition);
        var asked = ReadQuestion(study, questionContext);
        if (diagnostics.HasErrors || model is null || asked is null)
            throw new InputException(diagnostics.All);

        WarnOfUnusedParameters(study["alternatives"], parameters, alternatives);
        var plan = new Plan
        {
            Identity = StudyIdentity.Of(root, seed, files.Files),
            Bundle = new StudyBundle(file, text, settings, files.Files, files.Derived),
            Title = title ?? "Untitled study",
            Seed = seed,
            Parameters = parameters,
            Alternatives = alternatives,
            ModelKind = model.Kind,
            Definition = model.Definition,
            Model = model.Definition.Build(questionContext.Outputs),
            QuestionKind = asked.Kind,
            Question = asked.Question,
            Warnings = [],
        };
        plan.Question.Check(plan, diagnostics);
        diagnostics.ThrowIfErrors();
        return plan with { Warnings = diagnostics.All };
    }

    private static Mapping ReadDocument(string file, string text, IEnumerable<string> settings, Diagnostics diagnostics)
    {
        var root = YamlReader.Parse(file, text, diagnostics);
        if (root is not Mapping)
        {
            throw new InputException(
                new Location(file),
                "This is not a study: it has no \"model\" and no question.",
                "Start from an example: watersim init nile"
            );
        }

        foreach (string setting in settings)
            root = Overrides.Apply(root, setting, diagnostics);
        return (Mapping)root;
    }

    private StatedModel? ReadModel(Field? field, ModelContext context)
    {
        if (field is null || FindModelKind(field) is not { } kind)
            return null;

        var keys = field.Section(Catalogue.ModelKeys(kind), $"the {kind.Name} model");
        var definition = context.Diagnostics.Catch(() => kind.Read(keys, context)!);
        return definition is null ? null : new StatedModel(kind.Name, definition);
    }

    private IModelKind? FindModelKind(Field model)
    {
        string[] names = [.. catalogue.Models.Select(kind => kind.Name)];
        if (model.Peek("kind") is not { } field)
        {
            model.Error("The model needs \"kind\".", $"Add one of: {string.Join(", ", names)}.");
            return null;
        }

        string? name = field.Choice(names);
        return catalogue.Models.FirstOrDefault(kind => kind.Name == name);
    }

    private AskedQuestion? ReadQuestion(Section study, QuestionContext context)
    {
        if (FindQuestionKind(study) is not { } kind || study[kind.Name] is not { } field)
            return null;

        var keys = field.Section(kind.Keys);
        var question = context.Diagnostics.Catch(() => kind.Read(keys, context)!);
        return question is null ? null : new AskedQuestion(kind.Name, question);
    }

    private IQuestionKind? FindQuestionKind(Section study)
    {
        var asked = catalogue.Questions.Where(kind => study[kind.Name] is not null).ToList();
        if (asked.Count == 0)
        {
            // A misspelt question has been reported already, as an unknown key.
            var names = catalogue.Questions.Select(kind => kind.Name);
            bool isMisspelt = study.Field.Entries().Any(entry => Spelling.Nearest(entry.Name, names) is not null);
            if (!isMisspelt)
                study.Field.Error("The study asks no question.", $"Add one of: {string.Join(", ", names)}.");
            return null;
        }

        foreach (var extra in asked.Skip(1))
        {
            string fix = $"Keep one. On the command line, --set {extra.Name}=null removes this one.";
            study[extra.Name]?.Error($"The study asks both \"{asked[0].Name}\" and \"{extra.Name}\".", fix);
        }

        return asked[0];
    }

    private static void WarnOfUnusedParameters(
        Field? field,
        ParameterSet parameters,
        IReadOnlyList<Alternative> alternatives
    )
    {
        foreach (var (i, name) in parameters.Names.Index())
        {
            if (!parameters.IsUsed(i) && Differs(i))
            {
                field?.Warning(
                    $"The alternatives differ in \"{name}\", but the model never uses it.",
                    "Use it in one of the model's numbers, or remove it."
                );
            }
        }

        bool Differs(int i) => alternatives.Any(other => other.Parameters[i] != alternatives[0].Parameters[i]);
    }

    private sealed record StatedModel(string Kind, ModelDefinition Definition);

    private sealed record AskedQuestion(string Kind, Question Question);
}
