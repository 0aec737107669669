using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.BlackBox;

/// <summary>A model that is the user's own code: what commands and plugins have in common.</summary>
/// <param name="description">The same on a laptop and on a cluster, so it names no path.</param>
internal sealed class ExternalModelDefinition(IModel model, string description) : ModelDefinition
{
    public const int MaxYears = 1_000_000;

    public static KeySchema NameKey { get; } =
        new(
            "name",
            Schema.Text,
            "The name under which a cluster's operator has registered it. A cluster runs nothing else."
        );

    public static KeySchema FilesKey { get; } =
        new(
            "files",
            new ListSchema(Schema.Text),
            "Other files that it depends on, so that a change in one starts the study afresh."
        );

    public override IReadOnlyList<Output> Outputs => model.Info.Outputs;

    public override bool IsSafeToTry => false;

    /// <summary>
    /// What the operator registered under the study's <c>name</c>; null, with the reason reported, if nothing of this
    /// kind.
    /// </summary>
    public static RegisteredModel? Registration(
        Section model,
        ModelContext context,
        Func<RegisteredModel, bool> isThisKind
    )
    {
        string? name = model["name"]?.Text();
        if (name is not null && context.Registered.TryGetValue(name, out var registered) && isThisKind(registered))
            return registered;

        string message = name is null
            ? "A cluster runs only models that its operator has registered, and this one has no \"name\"."
            : $"This silo has no model of this kind registered as \"{name}\".";
        var known = context.Registered.Where(entry => isThisKind(entry.Value)).Select(entry => entry.Key);
        string advice = Spelling.Advise(name ?? "", known, "registered models");
        var atFault = model["name"] ?? model.Field;
        atFault.Error(message, $"{advice} The operator lists them under \"models\" in every silo's settings.");
        return null;
    }

    /// <summary>
    /// Reads what every such model has: it may use any parameter, and the files that it names are part of the study's
    /// identity.
    /// </summary>
    public static void ReadCommon(Section model, ModelContext context)
    {
        context.Parameters.UseAll();
        foreach (var file in model["files"]?.List() ?? [])
            context.Files.Fingerprint(file);
    }

    public override IModel Build(IReadOnlyList<Output> outputs) => model;

    public override ModelNotes Describe(Plan plan, Finding finding) =>
        new([
            description,
            "The result can be repeated only if that code draws all its random numbers from the seed that it is given.",
        ]);
}
