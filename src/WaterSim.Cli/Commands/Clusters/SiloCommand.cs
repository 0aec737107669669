using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Cluster.Hosting;
using WaterSim.Documents.Fields;

namespace WaterSim.Cli.Commands.Clusters;

/// <summary><c>silo</c>: runs one member of a cluster. Its options are made from <see cref="SiloKeys"/>.</summary>
internal sealed class SiloCommand : CommandWithExample
{
    private readonly Option<string?> file = new("--config")
    {
        Description = "A YAML file of these settings, as in \"silo_port: 11111\"; or set WATERSIM_CONFIG.",
        HelpName = "FILE",
    };
    private readonly Dictionary<string, Option> flagsByKey = SiloKeys
        .All.Keys.Where(key => !SiloKeys.NotFlags.Contains(key.Name))
        .ToDictionary(key => key.Name, FlagFor);

    public SiloCommand()
        : base(
            "silo",
            "Runs one member of a cluster. Each option can also be a variable, such as WATERSIM_SILO_PORT.",
            "watersim silo --redis localhost:6379 --http-port 8080"
        )
    {
        AddOptions([file, .. flagsByKey.Values]);
        SetAction(RunAsync);
    }

    private static Option FlagFor(KeySchema key)
    {
        string name = SiloKeys.FlagOf(key.Name);
        if (key.Value == Schema.Flag)
            return new Option<bool>(name) { Description = key.Help };

        bool isNumber = key.Value == Schema.Integer || key.Value == Schema.Number;
        return new Option<string>(name) { Description = key.Help, HelpName = isNumber ? "N" : "VALUE" };
    }

    private Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        Dictionary<string, string> given = [];
        foreach (var (key, flag) in flagsByKey)
        {
            if (parsed.GetResult(flag) is { Implicit: false } result)
                given[key] = result.Tokens.Count == 1 ? result.Tokens[0].Value : "true";
        }

        string? path = parsed.GetValue(file) ?? Environment.GetEnvironmentVariable("WATERSIM_CONFIG");
        var settings = SiloSettings.Read(Registry.Catalogue, path, given, Environment.GetEnvironmentVariable);
        Interruption.Grace = RedisSilo.DrainTime + TimeSpan.FromSeconds(3);
        return RedisSilo.RunAsync(settings, cancellation);
    }
}
