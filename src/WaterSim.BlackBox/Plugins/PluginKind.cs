using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Studies.Models;

namespace WaterSim.BlackBox.Plugins;

internal sealed class PluginKind : IModelKind
{
    public string Name => "plugin";

    public ObjectSchema Keys =>
        new(
            new("assembly", Schema.Text, "The .dll that holds the model's class.", Required: true),
            new("class", Schema.Text, "The class, if the assembly has several models."),
            ExternalModelDefinition.NameKey,
            new("years", Schema.Formula, "Observed years in a replication; 1 by default."),
            new("warmup_years", Schema.Formula, "Years simulated and discarded first; 0 by default."),
            ExternalModelDefinition.FilesKey
        );

    public ModelDefinition? Read(Section model, ModelContext context)
    {
        ExternalModelDefinition.ReadCommon(model, context);
        var setup = new ModelSetup(
            context.Parameters.Names,
            (int)(context.Integer(model["years"], 1, ExternalModelDefinition.MaxYears) ?? 1),
            (int)(context.Integer(model["warmup_years"], 0, ExternalModelDefinition.MaxYears) ?? 0)
        );
        if (
            model["assembly"] is not { } field
            || Locate(model, field, context) is not { Assembly: { } assembly } source
        )
            return null;

        var plugin = PluginLoader.Create(
            Path.GetFullPath(Path.Combine(source.Folder, assembly)),
            source.Class,
            setup,
            field.Where
        );
        var info = plugin.Info;
        string warmup = info.WarmupSteps > 0 ? $", after {Figures.Count(info.WarmupSteps, "step")} of warm-up" : "";
        return new ExternalModelDefinition(
            plugin,
            $"The model is the class {plugin.GetType().FullName}. A replication is {Figures.Count(info.Steps, "step")}{warmup}."
        );
    }

    // On a silo the study's own path is never followed.
    private static RegisteredModel? Locate(Section model, Field assembly, ModelContext context) =>
        context.Files.Folder is not { } folder
            ? ExternalModelDefinition.Registration(model, context, entry => entry.Assembly is not null)
        : context.Files.Fingerprint(assembly)
            ? new RegisteredModel(null, assembly.Text(), model["class"]?.Text(), folder)
        : null;
}
