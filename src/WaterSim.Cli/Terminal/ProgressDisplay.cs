using System.Diagnostics;
using Spectre.Console;
using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Cli.Terminal;

/// <summary>Follows a running study on standard error: a live panel on a terminal, and plain lines otherwise.</summary>
internal sealed class ProgressDisplay
{
    private const int BarWidth = 30;
    private const int MaxLeaders = 3;

    private static readonly TimeSpan RefreshEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BetweenLinesOfOneStage = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenLinesOfTwoStages = TimeSpan.FromSeconds(1);

    private readonly Stopwatch sinceLastLine = Stopwatch.StartNew();
    private string? lastStage;
    private string? lastNotice;
    private bool hasSaidResumed;

    /// <param name="allowLive">False when something else writes to the terminal too.</param>
    /// <returns>The status with which it ended.</returns>
    public static async Task<StudyStatus> FollowAsync(
        StudyClient client,
        string study,
        bool allowLive,
        CancellationToken cancellation
    )
    {
        var display = new ProgressDisplay();
        client.OnOutage = cause => Screen.Note(ProgressText.Outage(cause));

        // A study that ends at once never loads the live display.
        var status = await client.StatusAsync(study, RefreshEvery, cancellation);
        display.Announce(status, Screen.Warning, Screen.Note);
        if (status.State != StudyState.Running)
            return status;

        if (allowLive && Screen.IsInteractive && !Screen.Quiet)
            return await display.ShowLiveAsync(client, status, cancellation);
        return await client.WatchAsync(study, RefreshEvery, display.WriteLine, cancellation);
    }

    private Task<StudyStatus> ShowLiveAsync(StudyClient client, StudyStatus first, CancellationToken cancellation)
    {
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Screen.Error), Ansi = AnsiSupport.Yes };
        var console = AnsiConsole.Create(settings);
        client.OnOutage = cause => console.WriteLine(ProgressText.Outage(cause));

        var display = console.Live(Panel(first)).AutoClear(true);
        return display.StartAsync(live =>
            client.WatchAsync(first.Id, RefreshEvery, status => Update(live, status), cancellation)
        );

        void Update(LiveDisplayContext live, StudyStatus status)
        {
            Announce(
                status,
                warn: text => console.WriteLine($"warning: {text}"),
                note: text => console.WriteLine(text)
            );
            live.UpdateTarget(Panel(status));
        }
    }

    /// <summary>Says each piece of news once.</summary>
    private void Announce(StudyStatus status, Action<string> warn, Action<string> note)
    {
        if (status.Resumed && !hasSaidResumed)
        {
            note("Resuming from the last checkpoint.");
            hasSaidResumed = true;
        }

        if (status.Notice is { } notice && notice != lastNotice)
        {
            warn(Diagnostic.Printable(notice));
            lastNotice = notice;
        }
    }

    private void WriteLine(StudyStatus status)
    {
        Announce(status, Screen.Warning, Screen.Note);
        var interval = status.Stage == lastStage ? BetweenLinesOfOneStage : BetweenLinesOfTwoStages;
        if (status.Stage is null || sinceLastLine.Elapsed < interval)
            return;

        lastStage = status.Stage;
        sinceLastLine.Restart();
        Screen.Note($"{status.Stage}: {ProgressText.Percent(status)}, {ProgressText.Details(status)}");
    }

    private static Rows Panel(StudyStatus status)
    {
        int filled = (int)(BarWidth * Math.Clamp(status.Progress, 0, 1));
        var bar = new Paragraph()
            .Append($"{ProgressText.Stage(status)} ", new Style(decoration: Decoration.Bold))
            .Append(new string('━', filled), new Style(Color.DeepSkyBlue2))
            .Append(new string('─', BarWidth - filled), new Style(Color.Grey))
            .Append($" {ProgressText.Percent(status)}");
        var leaders = status.Leaders.Take(MaxLeaders).Select(LeaderLine);
        return new Rows([bar, new Text(ProgressText.Details(status)), .. leaders]);
    }

    private static Text LeaderLine(NamedLeader leader)
    {
        string estimate = EstimateText.Text(new Estimate(leader.Mean, leader.HalfWidth));
        return new Text($"  {Diagnostic.Printable(leader.Name)}: {estimate}");
    }
}
