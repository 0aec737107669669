using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Telemetry;

/// <summary>Where telemetry goes.</summary>
[Flags]
internal enum Exporter
{
    None = 0,
    Console = 1,

    /// <summary>To the collector that the standard <c>OTEL_EXPORTER_OTLP_*</c> variables name.</summary>
    Otlp = 2,
    Prometheus = 4,
}

/// <summary>
/// Sends traces, metrics and logs where the user asked. A run with no telemetry never loads OpenTelemetry.
/// </summary>
internal static class Exporters
{
    private const int ConsoleEveryMilliseconds = 10_000;

    /// <param name="names">Separated by commas.</param>
    public static Exporter Parse(string? names, Location? where)
    {
        const StringSplitOptions Words = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        var exporters = Exporter.None;
        foreach (string name in names?.Split(',', Words) ?? [])
        {
            exporters |= name switch
            {
                "console" => Exporter.Console,
                "otlp" => Exporter.Otlp,
                _ => throw new InputException(
                    where,
                    $"\"{name}\" is not a known exporter.",
                    "Give console, otlp, or both with a comma between."
                ),
            };
        }

        return exporters;
    }

    public static void AddTelemetry(this IHostApplicationBuilder builder, Exporter exporters)
    {
        // Our hosts read no variables of their own accord, so OpenTelemetry is handed its own.
        builder.Configuration.AddInMemoryCollection(OpenTelemetryVariables());

        var telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService("watersim", serviceVersion: Release.Version));
        telemetry.WithMetrics(metrics => metrics.AddMeter(Instruments.Name));
        telemetry.WithTracing(traces => traces.AddSource(Instruments.Name));
        if (exporters.HasFlag(Exporter.Console))
        {
            telemetry.WithTracing(traces => traces.AddConsoleExporter());
            telemetry.WithMetrics(metrics => metrics.AddConsoleExporter((_, reader) => SetConsolePeriod(reader)));
        }

        if (exporters.HasFlag(Exporter.Otlp))
        {
            telemetry.WithTracing(traces => traces.AddOtlpExporter());
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter());
            telemetry.WithLogging(logs => logs.AddOtlpExporter());
        }

        if (exporters.HasFlag(Exporter.Prometheus))
            telemetry.WithMetrics(metrics => metrics.AddPrometheusExporter());
    }

    /// <summary>Sends what is buffered, before the process ends.</summary>
    public static void Flush(IServiceProvider services)
    {
        const int TimeoutMilliseconds = 3_000;
        services.GetService<TracerProvider>()?.ForceFlush(TimeoutMilliseconds);
        services.GetService<MeterProvider>()?.ForceFlush(TimeoutMilliseconds);
        services.GetService<LoggerProvider>()?.ForceFlush(TimeoutMilliseconds);
    }

    private static Dictionary<string, string?> OpenTelemetryVariables()
    {
        var names = Environment.GetEnvironmentVariables().Keys.Cast<string>();
        return names
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
            .ToDictionary(name => name, Environment.GetEnvironmentVariable);
    }

    private static void SetConsolePeriod(MetricReaderOptions reader) =>
        reader.PeriodicExportingMetricReaderOptions.ExportIntervalMilliseconds = ConsoleEveryMilliseconds;
}
