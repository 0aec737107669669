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
internal sealed record WorkEstimate(string Stage, bool IsWhole, long Replications, double Steps, double? Seconds = null)
{
    // A few hundredths of a second of simulation.
    private const double MaxTrialSteps = 20_000;
    private const int MaxTrialRounds = 3;
    private const double MaxStepsInTimedReplication = 2e6;
    private static readonly TimeSpan TimedFor = TimeSpan.FromMilliseconds(20);

    /// <exception cref="InputException">The model failed in the trial.</exception>
    public static WorkEstimate Of(Plan plan, CancellationToken cancellation)
    {
        using var simulator = new Simulator(plan.Model);
        try
        {
            var estimate = TryFirstRounds(plan, simulator, cancellation);
            double stepsPerReplication = plan.Model.Info.WarmupSteps + plan.Model.Info.Steps;
            if (!plan.Definition.IsSafeToTry || stepsPerReplication > MaxStepsInTimedReplication)
                return estimate;

            double secondsPerStep = FastestReplication(plan, simulator, cancellation) / stepsPerReplication;
            return estimate with { Seconds = estimate.Steps * secondsPerStep / Environment.ProcessorCount };
        }
        catch (ReplicationException exception) when (exception.InnerException is InputException input)
        {
            throw new InputException([.. input.Diagnostics.Select(fault => plan.Locate(fault, exception.Replica))]);
        }
    }

    /// <summary>Runs the rounds that are small, and counts the first that is not.</summary>
    private static WorkEstimate TryFirstRounds(Plan plan, Simulator simulator, CancellationToken cancellation)
    {
        var procedure = plan.Start();
        string stage = "";
        double steps = 0;
        long replications = 0;
        int roundsRun = 0;
        while (procedure.Next() is { } round)
        {
            stage = round.Stage;
            steps += round.Work.Sum(work => work.StepsLeft(plan.Model));
            replications += round.Work.OfType<Replications>().Sum(request => request.To - request.From);
            if (!plan.Definition.IsSafeToTry || steps > MaxTrialSteps || roundsRun == MaxTrialRounds)
                return new WorkEstimate(stage, procedure is FixedSample, replications, steps + round.LaterSteps);

            procedure.Accept([.. round.Work.Select(work => simulator.Perform(work, cancellation))], TimeSpan.Zero);
            roundsRun++;
        }

        return new WorkEstimate(stage, IsWhole: true, replications, steps);
    }

    /// <summary>In seconds. The first few are slowed by the compiler.</summary>
    private static double FastestReplication(Plan plan, Simulator simulator, CancellationToken cancellation)
    {
        var total = Stopwatch.StartNew();
        double fastest = double.MaxValue;
        int replication = 0;
        do
        {
            int alternative = replication % plan.Alternatives.Count;
            double[] point = plan.Alternatives[alternative].Parameters;
            var request = new Replications(alternative, point, plan.Seed, Common: false, replication, replication + 1);

            long start = Stopwatch.GetTimestamp();
            simulator.Observe([request], cancellation);
            fastest = Math.Min(fastest, Stopwatch.GetElapsedTime(start).TotalSeconds);
            replication++;
        } while (total.Elapsed < TimedFor);

        return fastest;
    }
}
