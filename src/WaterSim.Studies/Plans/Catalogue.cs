using System.Reflection;

namespace WaterSim.Studies.Plans;

/// <summary>Finds every kind of something, so that a new kind needs no registration.</summary>
internal static class Catalogue
{
    /// <summary>One of each class that implements <typeparamref name="T"/> in the assembly that declares it, in order of name.</summary>
    public static IReadOnlyList<T> Of<T>() =>
    [
        .. typeof(T).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(T)))
            .OrderBy(type => type.Name, StringComparer.Ordinal)
            .Select(type => (T)Activator.CreateInstance(type, BindingFlags.Instance | BindingFlags.Public, null, null, null)!),
    ];
}
