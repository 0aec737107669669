namespace WaterSim.Studies.Plans;

/// <summary>Finds every kind of something, so that a new kind needs no registration.</summary>
internal static class Catalogue
{
    /// <summary>
    /// The top-level classes that implement <typeparamref name="T"/> in the assembly that declares it, in order of
    /// name.
    /// </summary>
    public static IEnumerable<Type> Types<T>() =>
        typeof(T)
            .Assembly.GetTypes()
            .Where(type => type is { IsAbstract: false, IsNested: false } && type.IsAssignableTo(typeof(T)))
            .OrderBy(type => type.Name, StringComparer.Ordinal);

    /// <summary>One of each.</summary>
    public static IReadOnlyList<T> Of<T>() => [.. Types<T>().Select(type => (T)Activator.CreateInstance(type)!)];
}
