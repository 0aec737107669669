using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Hosting;
using WaterSim.Cluster.Security;
using WaterSim.Cluster.Storage;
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
    private static readonly TimeSpan StatusTimeout = TimeSpan.FromSeconds(4);

    private readonly StudyClient studies = new(grains, isShared: true);

    public static void Map(WebApplication web, SiloSettings settings)
    {
        var endpoints = new Lazy<HttpEndpoints>(() => ActivatorUtilities.CreateInstance<HttpEndpoints>(web.Services));
        web.Use(new HttpGuard(settings.Token, IPAddress.IsLoopback(settings.Bind)).InvokeAsync);
        web.MapPrometheusScrapingEndpoint();
        web.MapGet("/healthz", () => endpoints.Value.Health());
        web.MapGet("/", () => Asset("dashboard.html", Html));
        web.MapGet("/dashboard.js", () => Asset("dashboard.js", "text/javascript"));
        web.MapGet("/dashboard.css", () =>
            Results.Text(PageRenderer.StyleSheet + ReadAsset("dashboard.css"), "text/css")
        );
        web.MapGet("/api/status", (CancellationToken cancellation) =>
            WithinTimeoutAsync(endpoints.Value.StatusAsync, cancellation)
        );
        web.MapGet("/studies/{id}/report", (string id, CancellationToken cancellation) =>
            endpoints.Value.ReportAsync(id, cancellation)
        );
    }

    private static IResult Asset(string name, string type) => Results.Text(ReadAsset(name), type);

    private static string ReadAsset(string name)
    {
        using var reader = new StreamReader(typeof(HttpEndpoints).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    private static async Task<IResult> WithinTimeoutAsync(
        Func<CancellationToken, Task<IResult>> answer,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(StatusTimeout);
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
    private IResult Health()
    {
        var status = membership.CurrentSnapshot.GetSiloStatus(local.SiloAddress);
        if (status == SiloStatus.Active)
            return Results.Text("ok\n");
        return Results.Text($"{status}\n", statusCode: StatusCodes.Status503ServiceUnavailable);
    }

    private async Task<IResult> StatusAsync(CancellationToken cancellation)
    {
        var living = membership.CurrentSnapshot.Members.Values.Where(member => member.Status != SiloStatus.Dead);
        var silos = Task.WhenAll(living.OrderBy(member => member.SiloAddress).Select(DescribeAsync));
        var status = new ClusterStatus(Release.Version, await studies.ListAsync(cancellation), await silos);
        return Results.Json(status, ResultJson.Options);
    }

    private async Task<MemberStatus> DescribeAsync(ClusterMember member)
    {
        var asking = WorkerInfo.AskAsync(grains, member.SiloAddress).WaitAsync(StatusTimeout / 2);
        await asking.EndingInAnyWay();
        var info = asking.IsCompletedSuccessfully ? asking.Result : null;

        bool isSilent = member.Status == SiloStatus.Active && info is null;
        string state = isSilent ? "not answering" : member.Status.ToString().ToLowerInvariant();
        return new MemberStatus(member.SiloAddress.Endpoint.ToString(), state, info?.Threads, info?.QueueDepth);
    }

    private async Task<IResult> ReportAsync(string id, CancellationToken cancellation)
    {
        var all = await studies.ListAsync(cancellation);
        if (all.FirstOrDefault(study => study.Id == id) is not { State: StudyState.Done } status)
        {
            const string Missing = "There is no finished study with this identity.\n";
            return Results.Text(Missing, statusCode: StatusCodes.Status404NotFound);
        }

        var answer = await studies.AnswerAsync(id, cancellation);
        var study = await plans.GetAsync(id);
        string report = await compute.RunAsync(id, () => Draw(study.Plan, status, answer, cancellation), cancellation);
        return Results.Text(report, Html);
    }

    // The report is drawn from a result folder's files, so one is written and thrown away.
    private string Draw(Plan plan, StudyStatus status, StoredAnswer answer, CancellationToken cancellation)
    {
        var run = answer.Record(status, plan.Bundle, status.Effort.Seconds);
        var folder = Directory.CreateTempSubdirectory("watersim-");
        try
        {
            var files = new ResultFiles(worker.Catalogue);
            files.Write(folder.FullName, plan, answer.Result, answer.Traces, () => run, cancellation);
            return File.ReadAllText(Path.Combine(folder.FullName, ResultFolder.Report));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The document at <c>/api/status</c>.</summary>
    private sealed record ClusterStatus(string Version, IReadOnlyList<StudyStatus> Studies, MemberStatus[] Silos);

    private sealed record MemberStatus(string Address, string State, int? Threads, int? QueueDepth);
}
