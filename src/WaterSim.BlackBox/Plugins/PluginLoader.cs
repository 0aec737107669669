using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;
using WaterSim.Core.Input;
using WaterSim.Core.Models;

namespace WaterSim.BlackBox.Plugins;

/// <summary>Makes a model from a class in a user's assembly.</summary>
internal static class PluginLoader
{
    private static readonly ConcurrentDictionary<string, Assembly> Loaded = [];

    /// <param name="className">With or without its namespace; null if the assembly has one model.</param>
    /// <exception cref="InputException">The assembly or class is not fit to be a model.</exception>
    public static IModel Create(string path, string? className, ModelSetup setup, Location where)
    {
        try
        {
            var type = Choose(ModelClassesIn(path), className, where);
            var model = Construct(type, setup);
            if (IsComplete(model.Info))
                return model;

            throw new InputException(
                where,
                $"The Info of {type.Name} is incomplete.",
                "Give it at least one step, and at least one output, each with a name of its own."
            );
        }
        catch (TargetInvocationException exception)
        {
            throw new InputException(
                where,
                $"The plugin refused this study: {exception.InnerException?.Message}",
                "Change the study, or the plugin's constructor."
            );
        }
        catch (Exception exception) when (IsLoadingFault(exception))
        {
            throw new InputException(
                where,
                $"The plugin cannot be loaded: {exception.Message.Trim()}",
                "Name a .dll built against WaterSim.Core, "
                    + "whose class has a public constructor that takes a ModelSetup or nothing."
            );
        }
    }

    private static List<Type> ModelClassesIn(string path)
    {
        var assembly = Loaded.GetOrAdd(path, _ => new PluginContext(path).LoadFromAssemblyPath(path));
        return [.. assembly.GetExportedTypes().Where(IsModelClass)];
    }

    private static bool IsModelClass(Type type) =>
        type is { IsAbstract: false, ContainsGenericParameters: false } && type.IsAssignableTo(typeof(IModel));

    private static Type Choose(List<Type> models, string? className, Location where)
    {
        if (models.Count == 0)
        {
            throw new InputException(
                where,
                "The assembly has no public class that implements IModel.",
                "Make the model's class public."
            );
        }

        var matches = models.FindAll(type => className is null || type.Name == className || type.FullName == className);
        if (className is not null && matches.Count == 0)
        {
            string advice = Spelling.Advise(className, models.Select(type => type.Name), "models");
            throw new InputException(where, $"The assembly has no model \"{className}\".", advice);
        }

        if (matches.Count > 1)
        {
            string advice = $"Choose one with \"class\": {string.Join(", ", matches)}.";
            throw new InputException(where, "The assembly has several models.", advice);
        }

        return matches[0];
    }

    private static IModel Construct(Type type, ModelSetup setup)
    {
        if (type.GetConstructor([typeof(ModelSetup)]) is { } constructor)
            return (IModel)constructor.Invoke([setup]);
        return (IModel)Activator.CreateInstance(type)!;
    }

    private static bool IsComplete(ModelInfo info)
    {
        int names = info.Outputs.DistinctBy(output => output.Name).Count();
        return names > 0 && names == info.Outputs.Count && info is { Steps: > 0, WarmupSteps: >= 0, StepsPerYear: > 0 };
    }

    private static bool IsLoadingFault(Exception exception) =>
        exception
            is IOException
                or BadImageFormatException
                or TypeLoadException
                or MissingMethodException
                or InvalidOperationException;

    // A plugin has its own copies of its libraries, but must share our contract to implement it.
    private sealed class PluginContext(string path) : AssemblyLoadContext(Path.GetFileName(path))
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName name)
        {
            var contract = typeof(IModel).Assembly;
            if (name.Name == contract.GetName().Name)
                return contract;
            return resolver.ResolveAssemblyToPath(name) is { } library ? LoadFromAssemblyPath(library) : null;
        }

        protected override nint LoadUnmanagedDll(string name) =>
            resolver.ResolveUnmanagedDllToPath(name) is { } library ? LoadUnmanagedDllFromPath(library) : 0;
    }
}
