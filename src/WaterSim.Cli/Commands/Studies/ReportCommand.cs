using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Studies.Reporting;

namespace WaterSim.Cli.Commands.Studies;

/// <summary><c>report</c>: draws a result folder's report and tables again.</summary>
internal sealed class ReportCommand : CommandWithExample
{
    private readonly Argument<string> folder = new("folder") { Description = "A folder that \"run\" wrote." };

    public ReportCommand()
        : base(
            "report",
            "Draws a result folder's report and tables again, with no simulation.",
            "watersim report results/nile"
        )
    {
        Arguments.Add(folder);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string report = new ResultFiles(Registry.Catalogue).Redraw(parsed.GetRequiredValue(folder));
        Screen.Line(report);
    }
}
