using System.CommandLine;

namespace WaterSim.Cli.Commands;

/// <summary>One command of the tool. Every implementation in this project is found by reflection.</summary>
internal interface ICommandDefinition
{
    /// <summary>
    /// Its place in the help: studies 10 to 19, flows 20 to 29, statistics 30 to 39, importing 40 to 49, clusters from
    /// 50.
    /// </summary>
    int Order { get; }

    /// <summary>
    /// Runs for every invocation of the tool, so it only declares. An action throws <c>InputException</c> for bad input
    /// and lets cancellation propagate.
    /// </summary>
    Command Create();
}
