using System.Diagnostics;
using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Simulation;

namespace WaterSim.Studies.Plans;

/// <summary>
/// The work that a study is known to need, from a short trial of it. The trial also finds faults that show only in a
/// run.
/// </summary>
/// <param name="Stage">The stage that the trial reached.</param>
/// <param name="IsWhole">False if later stages may ask for more.</param>
/// <param name="Seconds">On all of this machine's cores; null if the model was not tried.</param>
internal sealed record WorkEstimate(string Stage, bool IsWhole, long Replications, double Steps, double? Seconds)
{
    // A few hundredths of a second of simulation.
    private const double TrialSteps = 20_000,
        LongestTrialReplication = 2e6;
    private const int MaxTrialRounds = 3;
    private static readonly TimeSpan TimedFor = TimeSpan.FromMilliseconds(20);

    /// <exception cref="InputException">The model failed in the trial.</exception>
    public static WorkEstimate Of(Plan plan, CancellationToken cancellation)
    {
        using var simulator = new Simulator(plan.Model);
        try
        {
            return Try(plan, simulator, cancellation);
        }
        catch (ReplicationException exception) when (exception.InnerException is InputException input)
        {
            throw new InputException([.. input.Diagnostics.Select(fault => plan.Locate(fault, exception.Replica))]);
        }
    }

    private static WorkEstimate Try(Plan plan, Simulator simulator, CancellationToken cancellation)
    {
        bool mayRun = plan.Definition.IsSafeToTry;
        var procedure = plan.Start();
        var estimate = new WorkEstimate("", true, 0, 0, null);
        for (int rounds = 0; procedure.Next() is { } round; rounds++)
        {
            double steps = estimate.Steps + round.Work.Sum(work => work.StepsLeft(plan.Model));
            long replications =
                estimate.Replications + round.Work.OfType<Replications>().Sum(request => request.To - request.From);
            if (!mayRun || steps > TrialSteps || rounds == MaxTrialRounds)
            {
                estimate = new WorkEstimate(
                    round.Stage,
                    procedure is FixedSample,
                    replications,
                    steps + round.LaterSteps,
                    null
                );
                break;
            }

            procedure.Accept([.. round.Work.Select(work => simulator.Perform(work, cancellation))], TimeSpan.Zero);
            estimate = new WorkEstimate(round.Stage, true, replications, steps, null);
        }

        double length = plan.Model.Info.WarmupSteps + plan.Model.Info.Steps;
        return mayRun && length <= LongestTrialReplication
            ? estimate with
            {
                Seconds =
                    estimate.Steps
                    * (FastestReplication(plan, simulator, cancellation) / length)
                    / Environment.ProcessorCount,
            }
            : estimate;
    }

    private static double FastestReplication(Plan plan, Simulator simulator, CancellationToken cancellation)
    {
        double fastest = double.MaxValue;
        long begun = Stopwatch.GetTimestamp();
        for (int i = 0; i == 0 || Stopwatch.GetElapsedTime(begun) < TimedFor; i++)
        {
            int alternative = i % plan.Alternatives.Count;
            long start = Stopwatch.GetTimestamp();
            simulator.Observe(
                [new Replications(alternative, plan.Alternatives[alternative].Parameters, plan.Seed, false, i, i + 1)],
                cancellation
            );
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return fastest;
    }
}
