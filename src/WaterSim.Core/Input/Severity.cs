namespace WaterSim.Core.Input;

/// <summary>Whether a fault stops the study.</summary>
internal enum Severity
{
    Warning,
    Error,
}
