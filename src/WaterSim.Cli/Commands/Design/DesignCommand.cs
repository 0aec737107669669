namespace WaterSim.Cli.Commands.Design;

/// <summary><c>design</c>: the papers' calculators.</summary>
internal sealed class DesignCommand : CommandWithExample
{
    public DesignCommand()
        : base(
            "design",
            "Works out how much simulation a question needs, without simulating.",
            DesignSelectCommand.Example,
            DesignCompareCommand.Example,
            DesignSearchCommand.Example
        )
    {
        Subcommands.Add(new DesignSelectCommand());
        Subcommands.Add(new DesignCompareCommand());
        Subcommands.Add(new DesignSearchCommand());
    }
}
