using WaterSim.Studies.Documents;

namespace WaterSim.Cluster.Hosting;

/// <summary>The names of a silo's settings.</summary>
internal static class SiloKeys
{
    public static Form Registration { get; } =
        new(
            new("command", new ListOf(Shape.Text), "The program and its arguments."),
            new("assembly", Shape.Text, "A plugin's assembly."),
            new("class", Shape.Text, "The plugin's class, if the assembly has several.")
        );

    /// <summary>Each key is also a flag (<c>--silo-port</c>) and a variable (<c>WATERSIM_SILO_PORT</c>).</summary>
    public static Form Form { get; } =
        new(
            new(
                "redis",
                Shape.Text,
                "The Redis that holds membership and state, as HOST:PORT[,ssl=true][,user=NAME].",
                Required: true
            ),
            new("redis_password", Shape.Text, "Its password."),
            new(
                "redis_ca",
                Shape.Text,
                "A PEM file of the authority that signed Redis's certificate, if the system does not trust it."
            ),
            new("silo_port", Shape.Integer, "The port for other silos; 11111 by default."),
            new("gateway_port", Shape.Integer, "The port for clients; 30000 by default."),
            new("http_port", Shape.Integer, "The port for the dashboard, /metrics and /healthz; none by default."),
            new(
                "http_token",
                Shape.Text,
                "What HTTP callers must present; by default, the file \"token\" in the TLS folder."
            ),
            new("threads", Shape.Integer, "How many threads simulate; one a core by default."),
            new("bind", Shape.Text, "The address to listen on; 127.0.0.1 by default."),
            new(
                "advertise",
                Shape.Text,
                "The address by which others reach this silo; by default the one bound, or this host's."
            ),
            new(
                "tls",
                Shape.Text,
                "The \"silo\" folder made by \"watersim certificates\". Turns on mutual TLS and HTTPS."
            ),
            new(
                "insecure",
                Shape.Flag,
                "Listens beyond loopback with no TLS or token, so that anyone who can connect can use the cluster."
            ),
            new("telemetry", Shape.Text, "console, otlp, or both with a comma between."),
            new("log_format", new Choice("text", "json"), "text (the default) or json."),
            new("checkpoint_seconds", Shape.Number, "How often a running study is saved; every 2 s by default."),
            new("max_steps", Shape.Number, "The most model steps in one study; 1e13 by default."),
            new("max_study_mb", Shape.Integer, "The largest study with its records, in MB; 64 by default."),
            new("max_studies", Shape.Integer, "The most studies stored at once; 1000 by default."),
            new("models", new MapOf(Registration), "The programs and plugins that studies may run, by name.")
        );

    /// <summary>
    /// Keys that have no flag: secrets, which other users could read in the list of processes, and maps.
    /// </summary>
    public static IReadOnlyList<string> NotFlags { get; } = ["redis_password", "http_token", "models"];
}
