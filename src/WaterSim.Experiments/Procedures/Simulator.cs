using WaterSim.Core.Input;
using WaterSim.Core.Models;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// One thread's working copy of a model. It keeps its runs, which are costly to make and cheap to restart.
/// </summary>
internal sealed class Simulator(IModel model) : IDisposable
{
    private const int Chunk = 512;

    private readonly List<IRun> runs = [];

    public IModel Model => model;

    /// <summary>The <paramref name="index"/>th reusable run, in whatever state its last user left it.</summary>
    public IRun Run(int index = 0)
    {
        while (runs.Count <= index)
            runs.Add(model.CreateRun());
        return runs[index];
    }

    /// <summary>For each request, one row of outputs for each replication.</summary>
    /// <exception cref="ReplicationException">The model failed.</exception>
    public double[][] Observe(IReadOnlyList<Replications> requests, CancellationToken cancellation = default)
    {
        int width = model.Info.Outputs.Count;
        double[][] observations = [.. requests.Select(request => new double[(request.To - request.From) * width])];
        int room = (int)Math.Min(Chunk, requests.Sum(request => request.To - request.From));
        var replicas = new Replica[room];
        var places = new (int Request, int Row)[room];
        var rows = new double[room * width];
        int count = 0;

        foreach (var place in Order(requests))
        {
            places[count] = place;
            replicas[count] = requests[place.Request].Replica(requests[place.Request].From + place.Row);
            if (++count == room)
                Flush();
        }

        Flush();
        return observations;

        void Flush()
        {
            cancellation.ThrowIfCancellationRequested();
            Replicate(replicas.AsSpan(0, count), rows.AsSpan(0, count * width));
            for (int i = 0; i < count; i++)
                rows.AsSpan(i * width, width).CopyTo(observations[places[i].Request].AsSpan(places[i].Row * width));
            count = 0;
        }
    }

    /// <summary>Runs a procedure to its end on this thread, as the grains would.</summary>
    /// <returns>The model steps simulated.</returns>
    public double Complete(Procedure procedure, CancellationToken cancellation = default)
    {
        double steps = 0;
        while (procedure.Next() is { } round)
        {
            long start = TimeProvider.System.GetTimestamp();
            var outcomes = Perform(round.Work, cancellation);
            procedure.Accept(outcomes, TimeProvider.System.GetElapsedTime(start));
            steps += round.Work.Sum(work => work.StepsLeft(model));
        }

        return steps;
    }

    /// <summary>
    /// Short requests are observed together, so that a model can share one replication's flows among alternatives.
    /// </summary>
    public Outcome[] Perform(IReadOnlyList<Work> round, CancellationToken cancellation = default)
    {
        const int MaxBundled = 1 << 15;
        var outcomes = new Outcome[round.Count];
        List<Replications> bundle = [];
        for (int next = 0; next < round.Count; bundle.Clear())
        {
            long room = MaxBundled;
            while (
                next + bundle.Count < round.Count
                && round[next + bundle.Count] is Replications request
                && (room -= request.To - request.From) >= 0
            )
                bundle.Add(request);
            if (bundle.Count == 0)
            {
                outcomes[next] = Perform(round[next], cancellation);
                next++;
                continue;
            }

            double[][] observations = Observe(bundle, cancellation);
            for (int i = 0; i < bundle.Count; i++)
            {
                var sample = bundle[i].EmptySample(model.Info.Outputs.Count);
                bundle[i].Fold(sample, observations[i]);
                outcomes[next++] = sample;
            }
        }

        return outcomes;
    }

    public Outcome Perform(Work work, CancellationToken cancellation = default)
    {
        if (work is Job job)
        {
            var progress = job.Continue(this, () => cancellation.IsCancellationRequested);
            return progress.Outcome ?? throw new OperationCanceledException(cancellation);
        }

        var request = (Replications)work;
        var sample = request.EmptySample(model.Info.Outputs.Count);
        for (long from = request.From; from < request.To; from += Chunk)
            request.Fold(
                sample,
                Observe([request with { From = from, To = Math.Min(request.To, from + Chunk) }], cancellation)[0]
            );
        return sample;
    }

    /// <summary>Does a job's work, and lays any failure of the model on the replica.</summary>
    public T Blame<T>(Replica replica, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or ReplicationException))
        {
            Dispose();
            throw new ReplicationException(replica, exception);
        }
    }

    /// <exception cref="ReplicationException">An output is infinite or NaN.</exception>
    public void RequireFinite(Replica replica, ReadOnlySpan<double> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            if (!double.IsFinite(row[i]))
            {
                throw new ReplicationException(
                    replica,
                    new InputException(
                        null,
                        $"The output \"{model.Info.Outputs[i].Name}\" came out as {row[i]}.",
                        "Look for a division by zero, or a log or square root of a negative number."
                    )
                );
            }
        }
    }

    public void Dispose()
    {
        foreach (var run in runs.OfType<IDisposable>())
            run.Dispose();
        runs.Clear();
    }

    // Under common random numbers the alternatives of one replication go together, so that a model can share their
    // flows.
    private static IEnumerable<(int Request, int Row)> Order(IReadOnlyList<Replications> requests)
    {
        for (int first = 0, end; first < requests.Count; first = end)
        {
            var head = requests[first];
            for (end = first + 1; head.Common && end < requests.Count; end++)
            {
                if (
                    (requests[end].Common, requests[end].Key, requests[end].From, requests[end].To)
                    != (true, head.Key, head.From, head.To)
                )
                    break;
            }

            for (int row = 0; row < head.To - head.From; row++)
            {
                for (int request = first; request < end; request++)
                    yield return (request, row);
            }
        }
    }

    private void Replicate(ReadOnlySpan<Replica> replicas, Span<double> rows)
    {
        var info = model.Info;
        int width = info.Outputs.Count;
        try
        {
            Run().Replicate(info, replicas, rows);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or ReplicationException))
        {
            Dispose();
            if (replicas.Length == 1)
                throw new ReplicationException(replicas[0], exception);

            // Once more, singly, to learn which replication is at fault.
            for (int i = 0; i < replicas.Length; i++)
                Replicate(replicas.Slice(i, 1), rows.Slice(i * width, width));
        }

        for (int i = 0; i < replicas.Length; i++)
            RequireFinite(replicas[i], rows.Slice(i * width, width));
    }
}
