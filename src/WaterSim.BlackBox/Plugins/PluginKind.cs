using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Studies.Models;

namespace WaterSim.BlackBox.Plugins;

/// <summary><c>kind: plugin</c>: a class in a user's .NET assembly as a model.</summary>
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
        int years = (int)(context.Integer(model["years"], 1, ExternalModelDefinition.MaxYears) ?? 1);
        int warmupYears = (int)(context.Integer(model["warmup_years"], 0, ExternalModelDefinition.MaxYears) ?? 0);
        if (model["assembly"] is not { } field)
            return null;
        if (Locate(model, field, context) is not { Assembly: not null } source)
            return null;

        string path = Path.GetFullPath(Path.Combine(source.Folder, source.Assembly));
        var setup = new ModelSetup(context.Parameters.Names, years, warmupYears);
        var plugin = PluginLoader.Create(path, source.Class, setup, field.Where);
        return new ExternalModelDefinition(plugin, Describe(plugin));
    }

    private static RegisteredModel? Locate(Section model, Field assembly, ModelContext context)
    {
        // On a silo the study's own path is never followed.
        if (context.Files.Folder is not { } folder)
            return ExternalModelDefinition.Registration(model, context, entry => entry.Assembly is not null);

        if (!context.Files.Fingerprint(assembly))
            return null;
        return new RegisteredModel(Command: null, assembly.Text(), model["class"]?.Text(), folder);
    }

    private static string Describe(IModel plugin)
    {
        var info = plugin.Info;
        string steps = Figures.Count(info.Steps, "step");
        string warmup = info.WarmupSteps > 0 ? $", after {Figures.Count(info.WarmupSteps, "step")} of warm-up" : "";
        return $"The model is the class {plugin.GetType().FullName}. A replication is {steps}{warmup}.";
    }
}
