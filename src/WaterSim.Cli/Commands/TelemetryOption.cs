using System.CommandLine;
using WaterSim.Cluster.Telemetry;
using WaterSim.Core.Input;

namespace WaterSim.Cli.Commands;

internal static class TelemetryOption
{
    public const string Description = "Sends OpenTelemetry traces and metrics to the console, or by OTLP to OTEL_EXPORTER_OTLP_ENDPOINT.";

    public static Option<string?> Create() => new("--telemetry") { Description = Description, HelpName = "console|otlp" };

    /// <param name="names">Separated by commas.</param>
    public static Exporter Read(string? names) =>
        (names ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Aggregate(Exporter.None, (all, name) => all | name switch
        {
            "console" => Exporter.Console,
            "otlp" => Exporter.Otlp,
            _ => throw new InputException(new Location("--telemetry"), $"\"{name}\" is not a known exporter.", "Give console, otlp, or both with a comma between."),
        });
}
