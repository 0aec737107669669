using System.Net;
using StackExchange.Redis;
using WaterSim.Cluster.Security;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// One cluster member's settings. A class, not a record, so that printing it cannot print its secrets.
/// </summary>
internal sealed class SiloSettings
{
    public required ConfigurationOptions Redis { get; init; }

    public required int SiloPort { get; init; }

    public required int GatewayPort { get; init; }

    public int? HttpPort { get; init; }

    /// <summary>What HTTP callers must present.</summary>
    public string? Token { get; init; }

    /// <summary>The address that it listens on.</summary>
    public required IPAddress Bind { get; init; }

    /// <summary>The address by which others reach it.</summary>
    public required IPAddress Advertise { get; init; }

    public MutualTls? Tls { get; init; }

    public Exporter Exporters { get; init; }

    public bool LogsJson { get; init; }

    public required WorkerSettings Worker { get; init; }

    /// <summary>A flag beats the environment, which beats the file.</summary>
    /// <param name="flags">By key.</param>
    public static SiloSettings Read(
        Catalogue catalogue,
        string? file,
        IReadOnlyDictionary<string, string> flags,
        Func<string, string?> environment
    )
    {
        var diagnostics = new Diagnostics();
        var entries = ReadFile(file, diagnostics).ToDictionary(entry => entry.Key.Text);
        foreach (string key in SiloKeys.All.Keys.Select(key => key.Name).Where(key => key != "models"))
        {
            bool hasFlag = flags.ContainsKey(key);
            string source = hasFlag ? SiloKeys.FlagOf(key) : SiloKeys.VariableOf(key);
            string? value = hasFlag ? flags[key] : environment(source);
            if (!string.IsNullOrEmpty(value))
                entries[key] = Entry(key, value, new Location(source));
        }

        var where = new Location(file ?? "watersim silo");
        var all = new Field("settings", new Mapping(where, [.. entries.Values]), where, diagnostics);
        string folder = Path.GetDirectoryName(Path.GetFullPath(file ?? "silo.yaml"))!;
        var reader = new SiloSettingsReader(all.Section(SiloKeys.All, "a silo"), folder);
        var settings = diagnostics.Catch(() => reader.Read(catalogue));
        if (settings is null || diagnostics.HasErrors)
            throw new InputException([.. diagnostics.All.Select(WithoutQuotedLine)]);
        return settings;
    }

    private static IReadOnlyList<(Scalar Key, DocumentNode Value)> ReadFile(string? file, Diagnostics diagnostics)
    {
        if (file is null)
            return [];

        var root = diagnostics.Catch(() =>
        {
            byte[] bytes = InputFile.Read(file, InputFile.Megabyte);
            return YamlReader.Parse(file, YamlReader.Decode(file, bytes), diagnostics);
        });
        if (root is Mapping mapping)
            return mapping.Entries;

        if (root is not null)
        {
            const string Fix = "Write one a line, as in \"silo_port: 11111\".";
            diagnostics.Error(new Location(file), "This is not a map of settings.", Fix);
        }

        return [];
    }

    private static (Scalar, DocumentNode) Entry(string key, string value, Location where) =>
        (new Scalar(where, key), new Scalar(where, value, IsQuoted: true));

    // The line might hold a password.
    private static Diagnostic WithoutQuotedLine(Diagnostic fault) =>
        fault.Where is { } where ? fault with { Where = where with { Text = null } } : fault;
}
