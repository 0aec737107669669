using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Hosting;
using WaterSim.Documents.Fields;

namespace WaterSim.Cli.Commands.Clusters;

internal sealed class SiloCommand : ICommandDefinition
{
    public Command Create()
    {
        var file = new Option<string?>("--config")
        {
            Description = "A YAML file of these settings, as in \"silo_port: 11111\"; or set WATERSIM_CONFIG.",
            HelpName = "FILE",
        };
        var command = new CommandWithExample(
            "silo",
            "Runs one member of a cluster. Each option can also be a variable, such as WATERSIM_SILO_PORT.",
            "watersim silo --redis localhost:6379 --http-port 8080"
        )
        {
            file,
        };

        var options = SiloKeys
            .Keys.Keys.Where(key => !SiloKeys.NotFlags.Contains(key.Name))
            .ToDictionary(key => key.Name, Flag);
        foreach (var option in options.Values)
            command.Options.Add(option);

        command.SetAction(
            (parsed, cancellation) =>
            {
                var flags = options
                    .Where(option => parsed.GetResult(option.Value) is { Implicit: false })
                    .ToDictionary(
                        option => option.Key,
                        option => parsed.GetResult(option.Value)!.Tokens is [var value] ? value.Value : "true"
                    );
                var settings = SiloSettings.Read(
                    Registry.Catalogue,
                    parsed.GetValue(file) ?? Environment.GetEnvironmentVariable("WATERSIM_CONFIG"),
                    flags,
                    Environment.GetEnvironmentVariable
                );
                Interruption.Grace = RedisSilo.DrainTime + TimeSpan.FromSeconds(3);
                return RedisSilo.RunAsync(settings, cancellation);
            }
        );
        return command;
    }

    private static Option Flag(KeySchema key)
    {
        string name = $"--{key.Name.Replace('_', '-')}";
        return key.Value == Schema.Flag
            ? new Option<bool>(name) { Description = key.Help }
            : new Option<string>(name)
            {
                Description = key.Help,
                HelpName = key.Value == Schema.Integer || key.Value == Schema.Number ? "N" : "VALUE",
            };
    }
}
