using System.CommandLine;

namespace WaterSim.Cli.Commands;

/// <summary>A command whose help ends with an example.</summary>
/// <param name="example">One or more whole command lines.</param>
internal sealed class CommandWithExample(string name, string description, string example) : Command(name, description)
{
    public string Example => example;
}
