using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Security;
using WaterSim.Cluster.Workers;
using WaterSim.Documents.Writing;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Cluster.Dashboard;

/// <summary>A silo's HTTP port. It only reads: nothing can be submitted or cancelled through it.</summary>
internal sealed class HttpEndpoints(
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILocalSiloDetails local,
    WorkerSettings worker,
    PlanCache plans,
    ComputePool compute
)
{
    private const string Html = "text/html; charset=utf-8";
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    private readonly StudyClient studies = new(grains, isShared: true);

    public static void Map(WebApplication web, SiloSettings settings)
    {
        var endpoints = new Lazy<HttpEndpoints>(() => ActivatorUtilities.CreateInstance<HttpEndpoints>(web.Services));
        web.Use(new HttpGuard(settings.Token, IPAddress.IsLoopback(settings.Bind)).InvokeAsync);
        web.MapPrometheusScrapingEndpoint();
        web.MapGet("/healthz", () => endpoints.Value.Health());
        web.MapGet("/", () => Asset("dashboard.html", Html));
        web.MapGet("/dashboard.js", () => Asset("dashboard.js", "text/javascript"));
        web.MapGet("/dashboard.css", () => Results.Text(PageRenderer.StyleSheet + Read("dashboard.css"), "text/css"));
        web.MapGet("/api/status", (CancellationToken cancellation) =>
            Promptly(endpoints.Value.StatusAsync, cancellation)
        );
        web.MapGet("/studies/{id}/report", (string id, CancellationToken cancellation) =>
            endpoints.Value.ReportAsync(id, cancellation)
        );
    }

    private static IResult Asset(string name, string type) => Results.Text(Read(name), type);

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(HttpEndpoints).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static async Task<IResult> Promptly(
        Func<CancellationToken, Task<IResult>> answer,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        try
        {
            return await answer(deadline.Token);
        }
        catch (Exception) when (deadline.IsCancellationRequested)
        {
            return Results.Text("The cluster is not answering.\n", statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    // Redis is left out: a silo rides out its absence, and restarting it would not help.
    private IResult Health() =>
        membership.CurrentSnapshot.GetSiloStatus(local.SiloAddress) is var status && status == SiloStatus.Active
            ? Results.Text("ok\n")
            : Results.Text($"{status}\n", statusCode: StatusCodes.Status503ServiceUnavailable);

    private async Task<IResult> StatusAsync(CancellationToken cancellation)
    {
        var members = membership
            .CurrentSnapshot.Members.Values.Where(member => member.Status != SiloStatus.Dead)
            .OrderBy(member => member.SiloAddress);
        var silos = Task.WhenAll(members.Select(DescribeAsync));
        return Results.Json(
            new
            {
                Release.Version,
                Studies = await studies.ListAsync(cancellation),
                Silos = await silos,
            },
            ResultJson.Options
        );
    }

    private async Task<object> DescribeAsync(ClusterMember member)
    {
        var asking = WorkerInfo.AskAsync(grains, member.SiloAddress).WaitAsync(Patience / 2);
        await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var info = asking.IsCompletedSuccessfully ? asking.Result : null;
        string state =
            member.Status == SiloStatus.Active && info is null
                ? "not answering"
                : member.Status.ToString().ToLowerInvariant();
        return new
        {
            Address = member.SiloAddress.Endpoint.ToString(),
            State = state,
            info?.Threads,
            info?.QueueDepth,
        };
    }

    private async Task<IResult> ReportAsync(string id, CancellationToken cancellation)
    {
        if (
            (await studies.ListAsync(cancellation)).FirstOrDefault(study => study.Id == id)
            is not { State: StudyState.Done } status
        )
            return Results.Text(
                "There is no finished study with this identity.\n",
                statusCode: StatusCodes.Status404NotFound
            );

        var answer = await studies.AnswerAsync(id, cancellation);
        var plan = (await plans.GetAsync(id)).Plan;
        return Results.Text(await compute.RunAsync(id, Draw, cancellation), Html);

        string Draw()
        {
            var folder = Directory.CreateTempSubdirectory("watersim-");
            try
            {
                new ResultFiles(worker.Catalogue).Write(
                    folder.FullName,
                    plan,
                    answer.Result,
                    answer.Traces,
                    () => answer.Record(status, plan.Bundle, status.Effort.Seconds),
                    cancellation
                );
                return File.ReadAllText(Path.Combine(folder.FullName, ResultFolder.Report));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
