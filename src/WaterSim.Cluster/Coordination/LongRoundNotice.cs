using WaterSim.Cluster.Dispatching;
using WaterSim.Cluster.Workers;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Cluster.Coordination;

/// <summary>Tells the user, before a round of hours, how long it will take and how to shorten it.</summary>
internal sealed class LongRoundNotice(LoadedStudy study, Dispatcher dispatcher, RoundRunner runner)
{
    private const double LongSeconds = 3600;
    private const double ComfortableSeconds = 300;
    private const double TrialSeconds = 1;

    private double ExpectedSeconds =>
        (runner.StepsLeft + runner.Round.LaterSteps) * study.BatchSizer.SecondsPerStep / dispatcher.Threads;

    /// <returns>Null if the round is not long.</returns>
    public async Task<string?> TextAsync(CancellationToken cancellation)
    {
        if (runner.Round.Work.OfType<Replications>().FirstOrDefault() is { } request)
            await MeasureSpeedAsync(request, cancellation);

        double seconds = ExpectedSeconds;
        bool isLong = seconds > LongSeconds;
        if (!isLong)
            return null;

        string threads = Figures.Count(dispatcher.Threads, "thread");
        string notice = $"The {runner.Round.Stage} will take about {Figures.Duration(seconds)} on {threads}.";
        if (runner.Round.Shorten is not { } shorten)
            return notice;

        string advice = shorten(ComfortableSeconds / seconds);
        return $"{notice} To finish in about {Figures.Duration(ComfortableSeconds)}: {advice}".TrimEnd();
    }

    // Speed so far is mostly the compiler's, so before a round that looks long a few batches are timed and thrown away.
    private async Task MeasureSpeedAsync(Replications request, CancellationToken cancellation)
    {
        var batchSizer = study.BatchSizer;
        while (ExpectedSeconds > LongSeconds / 2 && batchSizer.SecondsMeasured < TrialSeconds)
        {
            long size = batchSizer.NextSize(share: double.MaxValue, threads: 1);
            var batch = request with { To = request.From + size };
            var result = await dispatcher.RunAsync(new WorkRequest(study.Id) { Part = batch }, cancellation);
            batchSizer.Record(size, result.Seconds);
        }
    }
}
