using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using StackExchange.Redis;
using WaterSim.Cluster.Security;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// One cluster member's settings. A class, not a record, so that printing it cannot print its secrets.
/// </summary>
internal sealed class SiloSettings
{
    private const int ShortestToken = 16;

    public required ConfigurationOptions Redis { get; init; }

    public required int SiloPort { get; init; }

    public required int GatewayPort { get; init; }

    public int? HttpPort { get; init; }

    public string? Token { get; init; }

    public required IPAddress Bind { get; init; }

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
        var written = file is null
            ? null
            : diagnostics.Catch(() =>
                YamlReader.Parse(file, YamlReader.Decode(file, InputFile.Read(file, 1 << 20)), diagnostics)
            );
        if (written is not (null or Mapping))
            diagnostics.Error(
                new Location(file!),
                "This is not a map of settings.",
                "Write one a line, as in \"silo_port: 11111\"."
            );

        var entries = (written as Mapping)?.Entries.ToDictionary(entry => entry.Key.Text) ?? [];
        foreach (string key in SiloKeys.Keys.Keys.Select(key => key.Name).Where(key => key != "models"))
        {
            string variable = $"WATERSIM_{key.ToUpperInvariant()}";
            var (value, source) = flags.TryGetValue(key, out string? flag)
                ? (flag, $"--{key.Replace('_', '-')}")
                : (environment(variable), variable);
            if (!string.IsNullOrEmpty(value))
                entries[key] = (
                    new Scalar(new Location(source), key),
                    new Scalar(new Location(source), value, IsQuoted: true)
                );
        }

        var where = new Location(file ?? "watersim silo");
        var section = new Field("settings", new Mapping(where, [.. entries.Values]), where, diagnostics).Section(
            SiloKeys.Keys,
            "a silo"
        );
        string folder = Path.GetDirectoryName(Path.GetFullPath(file ?? "silo.yaml"))!;
        var settings = diagnostics.Catch(() => Read(catalogue, section, folder));

        // A quoted line might hold a password.
        return diagnostics.HasErrors
            ? throw new InputException([
                .. diagnostics.All.Select(fault =>
                    fault with
                    {
                        Where = fault.Where is null ? null : fault.Where with { Text = null },
                    }
                ),
            ])
            : settings!;
    }

    private static SiloSettings Read(Catalogue catalogue, Section section, string folder)
    {
        string? PathIn(string key) =>
            section[key] is { } field && field.Text() is { } path
                ? Path.GetFullPath(path, field.Where.Line > 0 ? folder : Environment.CurrentDirectory)
                : null;
        int? Port(string key) => (int?)section[key]?.Integer(1, ushort.MaxValue);

        var bind = Address(section["bind"]) ?? IPAddress.Loopback;
        string? certificates = PathIn("tls");
        string? tokenFile = certificates is null ? null : Path.Combine(certificates, Certificates.Token);
        string? token = section["http_token"]?.Text()
            ?? (File.Exists(tokenFile) ? File.ReadAllText(tokenFile).Trim() : null);
        if (token is { Length: < ShortestToken })
            (section["http_token"] ?? section["tls"])!.Error(
                $"The HTTP token is shorter than {ShortestToken} characters.",
                "Use a longer one."
            );
        if (
            !IPAddress.IsLoopback(bind)
            && section["insecure"]?.Flag() != true
            && (certificates is null || (token is null && section["http_port"] is not null))
        )
        {
            section["bind"]!.Error(
                $"Listening on {bind} needs mutual TLS, and a token for HTTP.",
                "Make both with \"watersim certificates DIR\" and add --tls DIR/silo, or accept the risk with --insecure."
            );
        }

        return new SiloSettings
        {
            Redis = ReadRedis(section, PathIn("redis_ca")),
            SiloPort = Port("silo_port") ?? 11111,
            GatewayPort = Port("gateway_port") ?? 30000,
            HttpPort = Port("http_port"),
            Token = token,
            Bind = bind,
            Advertise = Address(section["advertise"])
                ?? (bind.Equals(IPAddress.Any) || bind.Equals(IPAddress.IPv6Any) ? OwnAddress() : bind),
            Tls = certificates is null ? null : MutualTls.Load(certificates, Certificates.Silo),
            Exporters = Telemetry.Exporters.Parse(section["telemetry"]?.Text(), section["telemetry"]?.Where),
            LogsJson = section["log_format"]?.Choice("text", "json") == "json",
            Worker = new WorkerSettings(
                catalogue,
                (int)(section["threads"]?.Integer(1, 1024) ?? Environment.ProcessorCount)
            )
            {
                GivesWay = true,
                CheckpointEvery = TimeSpan.FromSeconds(
                    section["checkpoint_seconds"]?.Number(atLeast: 0.1, atMost: 3600) ?? 2
                ),
                MaxSteps = section["max_steps"]?.Number(above: 0) ?? 1e13,
                MaxBytes = (section["max_study_mb"]?.Integer(1, 256) ?? 64) << 20,
                MaxStudies = (int)(section["max_studies"]?.Integer(1, 100_000) ?? 1000),
                Registered = (section["models"]?.Entries() ?? []).ToDictionary(
                    entry => entry.Name,
                    entry => ReadModel(entry, folder)
                ),
            },
        };
    }

    private static ConfigurationOptions ReadRedis(Section section, string? authority)
    {
        try
        {
            var options = ConfigurationOptions.Parse(section["redis"]?.Text() ?? "localhost");
            options.Password = section["redis_password"]?.Text() ?? options.Password;
            if (authority is not null)
                options.TrustIssuer(authority);
            return options.EndPoints.Count > 0 ? options : throw new ArgumentException("No host.");
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException)
        {
            // The library's message may repeat the password.
            throw new InputException(
                section["redis"]!.Where,
                "This is not a Redis connection.",
                "Write it as HOST:PORT, followed if need be by ,ssl=true and ,user=NAME."
            );
        }
        catch (Exception exception)
            when (exception is IOException or System.Security.Cryptography.CryptographicException)
        {
            throw new InputException(
                section["redis_ca"]!.Where,
                $"This certificate cannot be read: {exception.Message}",
                "Name a PEM file."
            );
        }
    }

    private static RegisteredModel ReadModel(Field entry, string folder)
    {
        var model = entry.Section(SiloKeys.Registration, $"model \"{entry.Name}\"");
        string[]? command = model["command"]?.List().Select(word => word.Text() ?? "").ToArray();
        if (command is { Length: > 0 } == (model["assembly"] is not null))
            entry.Error($"Model \"{entry.Name}\" needs either \"command\" or \"assembly\".", "Give exactly one.");
        return new RegisteredModel(command, model["assembly"]?.Text(), model["class"]?.Text(), folder);
    }

    private static IPAddress? Address(Field? field)
    {
        if (field?.Text() is not { } text)
            return null;
        if (IPAddress.TryParse(text == "localhost" ? "127.0.0.1" : text, out var address))
            return address;
        field.Error($"\"{text}\" is not an IP address.", "Write one such as 127.0.0.1, or 0.0.0.0 to listen on all.");
        return null;
    }

    private static IPAddress OwnAddress() =>
        NetworkInterface
            .GetAllNetworkInterfaces()
            .Where(device => device.OperationalStatus == OperationalStatus.Up)
            .SelectMany(device => device.GetIPProperties().UnicastAddresses.Select(unicast => unicast.Address))
            .FirstOrDefault(address =>
                address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address)
            )
        ?? IPAddress.Loopback;
}
