using System.CommandLine;
using WaterSim.Cli.Commands;
using WaterSim.Cli.Commands.Audits;
using WaterSim.Cli.Commands.Clusters;
using WaterSim.Cli.Commands.Design;
using WaterSim.Cli.Commands.Flows;
using WaterSim.Cli.Commands.Import;
using WaterSim.Cli.Commands.RunLength;
using WaterSim.Cli.Commands.Studies;

namespace WaterSim.Cli;

// Apart from the models and questions, so that tests can take those without the commands.
internal static partial class Registry
{
    /// <summary>In the order of the help.</summary>
    public static IReadOnlyList<Command> Commands() =>
        [
            new InitCommand(),
            new CheckCommand(),
            new RunCommand(),
            new ReportCommand(),
            new InspectCommand(),
            new FitCommand(),
            new GenerateCommand(),
            new AuditCommand(),
            new DesignCommand(),
            new RunLengthCommand(),
            new ImportCommand(),
            new SiloCommand(),
            new StudiesCommand(),
            new CertificatesCommand(),
            new CompletionCommand(),
        ];
}
