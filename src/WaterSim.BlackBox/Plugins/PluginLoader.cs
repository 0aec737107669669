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
            var models = Loaded
                .GetOrAdd(path, full => new PluginContext(full).LoadFromAssemblyPath(full))
                .GetExportedTypes()
                .Where(type =>
                    type is { IsAbstract: false, ContainsGenericParameters: false }
                    && type.IsAssignableTo(typeof(IModel))
                )
                .ToList();
            var type = Choose(models, className, where);
            var model = (IModel)(
                type.GetConstructor([typeof(ModelSetup)])?.Invoke([setup]) ?? Activator.CreateInstance(type)!
            );
            var info = model.Info;
            return
                info.Outputs.Count > 0
                && info.Outputs.DistinctBy(output => output.Name).Count() == info.Outputs.Count
                && info is { Steps: > 0, WarmupSteps: >= 0, StepsPerYear: > 0 }
                ? model
                : throw new InputException(
                    where,
                    $"The Info of {type.Name} is incomplete.",
                    "Give it at least one step, and at least one output, each with a name of its own."
                );
        }
        catch (TargetInvocationException exception)
        {
            throw new InputException(
                where,
                $"The plugin refused this study: {exception.InnerException!.Message}",
                "Change the study, or the plugin's constructor."
            );
        }
        catch (Exception exception)
            when (exception
                    is IOException
                        or BadImageFormatException
                        or TypeLoadException
                        or MissingMethodException
                        or InvalidOperationException
            )
        {
            throw new InputException(
                where,
                $"The plugin cannot be loaded: {exception.Message.Trim()}",
                "Name a .dll built against WaterSim.Core, whose class has a public constructor that takes a ModelSetup or nothing."
            );
        }
    }

    private static Type Choose(List<Type> models, string? className, Location where) =>
        models.FindAll(type => className is null || type.Name == className || type.FullName == className) switch
        {
            [var only] => only,
            _ when models.Count == 0 => throw new InputException(
                where,
                "The assembly has no public class that implements IModel.",
                "Make the model's class public."
            ),
            [] => throw new InputException(
                where,
                $"The assembly has no model \"{className}\".",
                Spelling.Advise(className!, models.Select(type => type.Name), "models")
            ),
            var several => throw new InputException(
                where,
                "The assembly has several models.",
                $"Choose one with \"class\": {string.Join(", ", several)}."
            ),
        };

    // A plugin has its own copies of its libraries, but must share our contract to implement it.
    private sealed class PluginContext(string path) : AssemblyLoadContext(Path.GetFileName(path))
    {
        private readonly AssemblyDependencyResolver resolver = new(path);

        protected override Assembly? Load(AssemblyName name) =>
            name.Name == typeof(IModel).Assembly.GetName().Name ? typeof(IModel).Assembly
            : resolver.ResolveAssemblyToPath(name) is { } library ? LoadFromAssemblyPath(library)
            : null;

        protected override nint LoadUnmanagedDll(string name) =>
            resolver.ResolveUnmanagedDllToPath(name) is { } library ? LoadUnmanagedDllFromPath(library) : 0;
    }
}
