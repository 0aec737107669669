using System.Diagnostics;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Telemetry;
using WaterSim.Cluster.Workers;

namespace WaterSim.Cluster.Ecosystems;

/// <summary>Does an actor's arithmetic on the silo's compute threads.</summary>
internal readonly record struct ActorExecutor(LoadedStudy Study, ComputePool Compute, Instruments Instruments)
{
    public Task<ActorReply<T>> RunAsync<T>(Func<T> act)
    {
        var (study, _, instruments) = this;
        return Compute.RunAsync(study.Id, Attempt, CancellationToken.None);

        ActorReply<T> Attempt()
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
}
