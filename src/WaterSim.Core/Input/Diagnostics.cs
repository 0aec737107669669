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
                .OrderBy(fault => fault.Where?.File, StringComparer.Ordinal)
                .ThenBy(fault => fault.Where?.Line)
                .ThenBy(fault => fault.Where?.Column),
        ];

    public void Error(Location? where, string message, string fix) => Add(Diagnostic.Error(where, message, fix));

    public void Warning(Location? where, string message, string? fix = null) =>
        Add(Diagnostic.Warning(where, message, fix));

    public void Add(Diagnostic diagnostic)
    {
        bool isError = diagnostic.Severity == Severity.Error;
        if (isError)
            ErrorCount++;

        // Warnings must not crowd out the errors.
        bool hasRoom = found.Count < MaxKept || (isError && ErrorCount <= MaxKept);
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

    /// <summary>The same, for a step that gives nothing back.</summary>
    public void Try(Action read) =>
        Catch(() =>
        {
            read();
            return this;
        });

    public void ThrowIfErrors()
    {
        if (HasErrors)
            throw new InputException(All);
    }
}
