using System.CommandLine;

namespace WaterSim.Cli.Commands.Design;

internal sealed class DesignCommand : ICommandDefinition
{
    public Command Create() =>
        new CommandWithExample(
            "design",
            "Works out how much simulation a question needs, without simulating.",
            $"{DesignSelect.Example}\n{DesignCompare.Example}\n{DesignSearch.Example}"
        )
        {
            DesignSelect.Create(),
            DesignCompare.Create(),
            DesignSearch.Create(),
        };
}
