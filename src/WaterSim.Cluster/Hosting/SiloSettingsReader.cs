using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Security.Cryptography;
using StackExchange.Redis;
using WaterSim.Cluster.Security;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Hosting;

/// <summary>Checks a silo's keys, and fills in their defaults.</summary>
/// <param name="folder">That of the file of settings, to which its paths are relative.</param>
internal sealed class SiloSettingsReader(Section keys, string folder)
{
    private const int MinTokenLength = 16;

    public SiloSettings Read(Catalogue catalogue)
    {
        var bind = ReadAddress("bind") ?? IPAddress.Loopback;
        string? certificates = ReadPath("tls");
        string? token = ReadToken(certificates);
        if (!IPAddress.IsLoopback(bind))
            RequireProtection(bind, hasTls: certificates is not null, hasToken: token is not null);

        return new SiloSettings
        {
            Redis = ReadRedis(),
            SiloPort = ReadPort("silo_port") ?? 11111,
            GatewayPort = ReadPort("gateway_port") ?? 30000,
            HttpPort = ReadPort("http_port"),
            Token = token,
            Bind = bind,
            Advertise = ReadAddress("advertise") ?? AddressToAdvertise(bind),
            Tls = certificates is null ? null : MutualTls.Load(certificates, Certificates.Silo),
            Exporters = Exporters.Parse(keys["telemetry"]?.Text(), keys["telemetry"]?.Where),
            LogsJson = keys["log_format"]?.Choice("text", "json") == "json",
            Worker = ReadWorker(catalogue),
        };
    }

    private static IPAddress AddressToAdvertise(IPAddress bind)
    {
        bool listensOnAll = bind.Equals(IPAddress.Any) || bind.Equals(IPAddress.IPv6Any);
        if (!listensOnAll)
            return bind;

        var own = NetworkInterface
            .GetAllNetworkInterfaces()
            .Where(device => device.OperationalStatus == OperationalStatus.Up)
            .SelectMany(device => device.GetIPProperties().UnicastAddresses)
            .Select(unicast => unicast.Address);
        return own.FirstOrDefault(IsReachable) ?? IPAddress.Loopback;

        static bool IsReachable(IPAddress address) =>
            address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address);
    }

    private WorkerSettings ReadWorker(Catalogue catalogue)
    {
        long threads = keys["threads"]?.Integer(1, WorkerSettings.MaxThreads) ?? Environment.ProcessorCount;
        double checkpointSeconds = keys["checkpoint_seconds"]?.Number(atLeast: 0.1, atMost: 3600) ?? 2;
        long maxMegabytes = keys["max_study_mb"]?.Integer(1, 256) ?? 64;
        var models = keys["models"]?.Entries() ?? [];
        return new WorkerSettings(catalogue, (int)threads)
        {
            HasLowPriority = true,
            CheckpointEvery = TimeSpan.FromSeconds(checkpointSeconds),
            MaxSteps = keys["max_steps"]?.Number(above: 0) ?? 1e13,
            MaxBytes = maxMegabytes * InputFile.Megabyte,
            MaxStudies = (int)(keys["max_studies"]?.Integer(1, 100_000) ?? 1000),
            Registered = models.ToDictionary(entry => entry.Name, ReadModel),
        };
    }

    private string? ReadToken(string? certificates)
    {
        string? token = keys["http_token"]?.Text();
        if (token is null && certificates is not null)
        {
            string file = Path.Combine(certificates, Certificates.Token);
            token = File.Exists(file) ? File.ReadAllText(file).Trim() : null;
        }

        if (token is { Length: < MinTokenLength })
        {
            var source = keys["http_token"] ?? keys["tls"];
            source?.Error($"The HTTP token is shorter than {MinTokenLength} characters.", "Use a longer one.");
        }

        return token;
    }

    private void RequireProtection(IPAddress bind, bool hasTls, bool hasToken)
    {
        bool acceptsRisk = keys["insecure"]?.Flag() == true;
        bool isProtected = hasTls && (hasToken || keys["http_port"] is null);
        if (acceptsRisk || isProtected)
            return;

        const string Fix =
            "Make both with \"watersim certificates DIR\" and add --tls DIR/silo, or accept the risk with --insecure.";
        keys["bind"]!.Error($"Listening on {bind} needs mutual TLS, and a token for HTTP.", Fix);
    }

    private ConfigurationOptions ReadRedis()
    {
        string? authority = ReadPath("redis_ca");
        try
        {
            // A missing key has been reported already.
            var options = ConfigurationOptions.Parse(keys["redis"]?.Text() ?? "localhost");
            options.Password = keys["redis_password"]?.Text() ?? options.Password;
            if (authority is not null)
                options.TrustIssuer(authority);
            return options.EndPoints.Count > 0 ? options : throw new ArgumentException("No host.");
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException)
        {
            // The library's message may repeat the password.
            throw new InputException(
                keys["redis"]?.Where,
                "This is not a Redis connection.",
                "Write it as HOST:PORT, followed if need be by ,ssl=true and ,user=NAME."
            );
        }
        catch (Exception exception) when (exception is IOException or CryptographicException)
        {
            string message = $"This certificate cannot be read: {exception.Message}";
            throw new InputException(keys["redis_ca"]?.Where, message, "Name a PEM file.");
        }
    }

    private RegisteredModel ReadModel(Field entry)
    {
        var model = entry.Section(SiloKeys.Registration, $"model \"{entry.Name}\"");
        string[]? command = model["command"]?.List().Select(word => word.Text() ?? "").ToArray();
        bool isCommand = command is { Length: > 0 };
        bool isPlugin = model["assembly"] is not null;
        if (isCommand == isPlugin)
            entry.Error($"Model \"{entry.Name}\" needs either \"command\" or \"assembly\".", "Give exactly one.");
        return new RegisteredModel(command, model["assembly"]?.Text(), model["class"]?.Text(), folder);
    }

    private int? ReadPort(string key) => (int?)keys[key]?.Integer(1, ushort.MaxValue);

    private string? ReadPath(string key)
    {
        if (keys[key] is not { } field || field.Text() is not { } path)
            return null;

        // A flag or a variable has no line.
        bool isFromFile = field.Where.Line > 0;
        return Path.GetFullPath(path, isFromFile ? folder : Environment.CurrentDirectory);
    }

    private IPAddress? ReadAddress(string key)
    {
        if (keys[key] is not { } field || field.Text() is not { } text)
            return null;
        if (text == "localhost")
            return IPAddress.Loopback;
        if (IPAddress.TryParse(text, out var address))
            return address;

        field.Error($"\"{text}\" is not an IP address.", "Write one such as 127.0.0.1, or 0.0.0.0 to listen on all.");
        return null;
    }
}
