using System.CommandLine;

namespace WaterSim.Cli.Commands;

/// <summary>One command of the tool.</summary>
internal interface ICommandDefinition
{
    /// <summary>
    /// Runs for every invocation of the tool, so it only declares. An action throws <c>InputException</c> for bad input
    /// and lets cancellation propagate.
    /// </summary>
    Command Create();
}
