namespace WaterSim.Cli.Commands.Import;

/// <summary><c>import</c>, with a subcommand for each tool whose models it converts.</summary>
internal sealed class ImportCommand : CommandWithExample
{
    public ImportCommand()
        : base("import", "Converts another tool's model to a study.", ImportPywrCommand.Example) =>
        Subcommands.Add(new ImportPywrCommand());
}
