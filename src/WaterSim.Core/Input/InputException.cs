namespace WaterSim.Core.Input;

/// <summary>
/// The user's input is at fault. The command line prints the diagnostics, with no stack trace, and exits with status 2.
/// </summary>
internal sealed class InputException(IReadOnlyList<Diagnostic> diagnostics) : Exception(string.Join('\n', diagnostics))
{
    public InputException(Location? where, string message, string? fix)
        : this([Diagnostic.Error(where, message, fix)]) { }

    public IReadOnlyList<Diagnostic> Diagnostics { get; } = diagnostics;
}
