using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Simulation;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>Does an actor's arithmetic on the silo's compute threads.</summary>
internal sealed class ActorExecutor(LoadedStudy study, ComputePool compute, Instruments instruments)
{
    public LoadedStudy Study => study;

    public Economy Economy => ((EcosystemModel)study.Plan.Model).Economy;

    /// <summary>For a result that goes to another grain.</summary>
    public Task<ActorReply<T>> ReplyAsync<T>(Func<T> act) =>
        compute.RunAsync(study.Id, () => RunTimed(act), CancellationToken.None);

    /// <exception cref="StudyFailedException">The model failed.</exception>
    public async Task<T> RunAsync<T>(Func<T> act)
    {
        var reply = await ReplyAsync(act);
        return reply.ValueOrThrow();
    }

    private ActorReply<T> RunTimed<T>(Func<T> act)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return new ActorReply<T>(act());
        }
        catch (Exception exception)
        {
            return new ActorReply<T>(default, Failure.Of(exception, study.Plan));
        }
        finally
        {
            instruments.ComputeSeconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
    }
}
