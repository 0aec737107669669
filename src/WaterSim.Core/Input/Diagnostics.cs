namespace WaterSim.Core.Input;

/// <summary>Gathers faults, so that one check reports them all.</summary>
internal sealed class Diagnostics
{
    /// <summary>A fault repeated in every alternative of a grid would otherwise bury the rest.</summary>
    public const int MaxKept = 200;

    private readonly List<Diagnostic> found = [];
    private readonly HashSet<Diagnostic> seen = [];

    /// <summary>
    /// Errors reported so far, repeats included. Compare it before and after reading a part to learn whether that part
    /// is sound.
    /// </summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    /// <summary>In the order of the file.</summary>
    public IReadOnlyList<Diagnostic> All =>
        [
            .. found
                .OrderBy(d => d.Where?.File, StringComparer.Ordinal)
                .ThenBy(d => d.Where?.Line)
                .ThenBy(d => d.Where?.Column),
        ];

    public void Error(Location? where, string message, string fix) => Add(Diagnostic.Error(where, message, fix));

    public void Warning(Location? where, string message, string? fix = null) =>
        Add(Diagnostic.Warning(where, message, fix));

    public void Add(Diagnostic diagnostic)
    {
        if (diagnostic.Severity == Severity.Error)
            ErrorCount++;
        bool hasRoom = found.Count < MaxKept || (diagnostic.Severity == Severity.Error && ErrorCount <= MaxKept);
        if (hasRoom && seen.Add(diagnostic))
            found.Add(diagnostic);
    }

    /// <summary>Runs a reader that stops at its first fault, and records that fault with the others.</summary>
    public T? Catch<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException exception)
        {
            foreach (var diagnostic in exception.Diagnostics)
                Add(diagnostic);
            return null;
        }
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
            throw new InputException(All);
    }
}
