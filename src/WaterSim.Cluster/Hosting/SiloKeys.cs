using WaterSim.Documents.Fields;

namespace WaterSim.Cluster.Hosting;

/// <summary>The names of a silo's settings.</summary>
internal static class SiloKeys
{
    /// <summary>The keys of one entry of <c>models</c>.</summary>
    public static ObjectSchema Registration { get; } =
        new(
            new("command", new ListSchema(Schema.Text), "The program and its arguments."),
            new("assembly", Schema.Text, "A plugin's assembly."),
            new("class", Schema.Text, "The plugin's class, if the assembly has several.")
        );

    /// <summary>Each key is also a flag (<c>--silo-port</c>) and a variable (<c>WATERSIM_SILO_PORT</c>).</summary>
    public static ObjectSchema All { get; } =
        new(
            new(
                "redis",
                Schema.Text,
                "The Redis that holds membership and state, as HOST:PORT[,ssl=true][,user=NAME].",
                Required: true
            ),
            new("redis_password", Schema.Text, "Its password."),
            new(
                "redis_ca",
                Schema.Text,
                "A PEM file of the authority that signed Redis's certificate, if the system does not trust it."
            ),
            new("silo_port", Schema.Integer, "The port for other silos; 11111 by default."),
            new("gateway_port", Schema.Integer, "The port for clients; 30000 by default."),
            new("http_port", Schema.Integer, "The port for the dashboard, /metrics and /healthz; none by default."),
            new(
                "http_token",
                Schema.Text,
                "What HTTP callers must present; by default, the file \"token\" in the TLS folder."
            ),
            new("threads", Schema.Integer, "How many threads simulate; one a core by default."),
            new("bind", Schema.Text, "The address to listen on; 127.0.0.1 by default."),
            new(
                "advertise",
                Schema.Text,
                "The address by which others reach this silo; by default the one bound, or this host's."
            ),
            new(
                "tls",
                Schema.Text,
                "The \"silo\" folder made by \"watersim certificates\". Turns on mutual TLS and HTTPS."
            ),
            new(
                "insecure",
                Schema.Flag,
                "Listens beyond loopback with no TLS or token, so that anyone who can connect can use the cluster."
            ),
            new("telemetry", Schema.Text, "console, otlp, or both with a comma between."),
            new("log_format", new ChoiceSchema("text", "json"), "text (the default) or json."),
            new("checkpoint_seconds", Schema.Number, "How often a running study is saved; every 2 s by default."),
            new("max_steps", Schema.Number, "The most model steps in one study; 1e13 by default."),
            new("max_study_mb", Schema.Integer, "The largest study with its records, in MB; 64 by default."),
            new("max_studies", Schema.Integer, "The most studies stored at once; 1000 by default."),
            new("models", new MapSchema(Registration), "The programs and plugins that studies may run, by name.")
        );

    /// <summary>
    /// Keys that have no flag: secrets, which other users could read in the list of processes, and maps.
    /// </summary>
    public static IReadOnlyList<string> NotFlags { get; } = ["redis_password", "http_token", "models"];

    public static string FlagOf(string key) => $"--{key.Replace('_', '-')}";

    public static string VariableOf(string key) => $"WATERSIM_{key.ToUpperInvariant()}";
}
