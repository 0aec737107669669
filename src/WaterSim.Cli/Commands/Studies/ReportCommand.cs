using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Studies.Reporting;

namespace WaterSim.Cli.Commands.Studies;

internal sealed class ReportCommand : ICommandDefinition
{
    public Command Create()
    {
        var folder = new Argument<string>("folder") { Description = "A folder that \"run\" wrote." };
        var command = new CommandWithExample(
            "report",
            "Draws a result folder's report and tables again, with no simulation.",
            "watersim report results/nile"
        )
        {
            folder,
        };
        command.SetAction(parsed =>
            Screen.Line(new ResultFiles(Registry.Catalogue).Redraw(parsed.GetRequiredValue(folder)))
        );
        return command;
    }
}
