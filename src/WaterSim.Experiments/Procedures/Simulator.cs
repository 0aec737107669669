using WaterSim.Core.Input;
using WaterSim.Core.Models;

namespace WaterSim.Experiments.Procedures;

/// <summary>
/// One thread's working copy of a model, which does any piece of <see cref="Work"/>. It keeps its runs, which are
/// costly to make and cheap to restart.
/// </summary>
internal sealed class Simulator(IModel model) : IDisposable
{
    // The most replications that the model is handed in one call.
    private const int MaxPerCall = 512;

    // The most replications whose rows of outputs are in memory at once.
    private const int MaxObservedTogether = 32_768;

    private readonly List<IRun> runs = [];

    public IModel Model => model;

    private int OutputCount => model.Info.Outputs.Count;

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
    /// Does a round's work. Short requests are observed together, so that a model can share one replication's flows
    /// among alternatives.
    /// </summary>
    public Outcome[] Perform(IReadOnlyList<Work> round, CancellationToken cancellation = default)
    {
        var outcomes = new Outcome[round.Count];
        int next = 0;
        while (next < round.Count)
        {
            var requests = ShortRequestsFrom(round, next);
            if (requests.Count > 0)
            {
                SampleTogether(requests, outcomes.AsSpan(next), cancellation);
                next += requests.Count;
            }
            else
            {
                outcomes[next] = Perform(round[next], cancellation);
                next++;
            }
        }

        return outcomes;
    }

    /// <summary>Does one piece of work to its end.</summary>
    public Outcome Perform(Work work, CancellationToken cancellation = default)
    {
        if (work is Job job)
        {
            var progress = job.Continue(this, () => cancellation.IsCancellationRequested);
            return progress.Outcome ?? throw new OperationCanceledException(cancellation);
        }

        var request = (Replications)work;
        var sample = request.EmptySample(OutputCount);
        foreach (var piece in request.InPiecesOf(MaxPerCall))
            request.Fold(sample, Observe([piece], cancellation)[0]);
        return sample;
    }

    /// <summary>For each request, one row of outputs for each replication.</summary>
    /// <exception cref="ReplicationException">The model failed.</exception>
    public double[][] Observe(IReadOnlyList<Replications> requests, CancellationToken cancellation = default)
    {
        int width = OutputCount;
        double[][] observations = [.. requests.Select(request => new double[request.Count * width])];

        // Replicas wait until there are enough for one call of the model, each with the place where its row belongs.
        int capacity = (int)Math.Min(MaxPerCall, requests.Sum(request => request.Count));
        var replicas = new Replica[capacity];
        var places = new (int Request, int Row)[capacity];
        var rows = new double[capacity * width];
        int waiting = 0;

        foreach (var place in SimulationOrder(requests))
        {
            var request = requests[place.Request];
            replicas[waiting] = request.Replica(request.From + place.Row);
            places[waiting] = place;
            waiting++;
            if (waiting == capacity)
                SimulateWaiting();
        }

        SimulateWaiting();
        return observations;

        void SimulateWaiting()
        {
            cancellation.ThrowIfCancellationRequested();
            Replicate(replicas.AsSpan(0, waiting), rows.AsSpan(0, waiting * width));
            for (int i = 0; i < waiting; i++)
            {
                var (request, row) = places[i];
                rows.AsSpan(i * width, width).CopyTo(observations[request].AsSpan(row * width));
            }

            waiting = 0;
        }
    }

    /// <summary>Starts a long run, or takes it up where it was saved.</summary>
    /// <param name="slot">Runs that are in use at the same time need different slots.</param>
    public IRun Resume(Replica replica, byte[]? saved, int slot = 0)
    {
        var run = RunIn(slot);
        run.Start(replica.Parameters, replica.Streams);
        if (saved is not null)
            run.Restore(saved);
        return run;
    }

    /// <summary>Does a job's work, and reports any failure of the model as one of this replica.</summary>
    /// <exception cref="ReplicationException">The model failed.</exception>
    public T AttributeFailuresTo<T>(Replica replica, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (IsModelFailure(exception))
        {
            DiscardRuns();
            throw new ReplicationException(replica, exception);
        }
    }

    /// <exception cref="ReplicationException">An output is infinite or NaN.</exception>
    public void RequireFinite(Replica replica, ReadOnlySpan<double> row)
    {
        for (int output = 0; output < row.Length; output++)
        {
            if (!double.IsFinite(row[output]))
                throw NotFinite(replica, output, row[output]);
        }
    }

    /// <summary>The error for an output that is infinite or NaN.</summary>
    public ReplicationException NotFinite(Replica replica, int output, double value)
    {
        var cause = new InputException(
            null,
            $"The output \"{model.Info.Outputs[output].Name}\" came out as {value}.",
            "Look for a division by zero, or a log or square root of a negative number."
        );
        return new ReplicationException(replica, cause);
    }

    /// <summary>After a failure, which may have left a run in any state. Later work makes new runs.</summary>
    public void DiscardRuns()
    {
        foreach (var run in runs.OfType<IDisposable>())
            run.Dispose();
        runs.Clear();
    }

    public void Dispose() => DiscardRuns();

    private static bool IsModelFailure(Exception exception) =>
        exception is not (OperationCanceledException or ReplicationException);

    // As many consecutive requests for replications as can be observed together.
    private static List<Replications> ShortRequestsFrom(IReadOnlyList<Work> round, int first)
    {
        List<Replications> requests = [];
        long replications = 0;
        for (int i = first; i < round.Count; i++)
        {
            if (round[i] is not Replications request || replications + request.Count > MaxObservedTogether)
                break;
            requests.Add(request);
            replications += request.Count;
        }

        return requests;
    }

    // Under common random numbers the alternatives of one replication go together, so that a model can share their
    // flows.
    private static IEnumerable<(int Request, int Row)> SimulationOrder(IReadOnlyList<Replications> requests)
    {
        int first = 0;
        while (first < requests.Count)
        {
            int end = first + 1;
            while (end < requests.Count && ShareRandomNumbers(requests[first], requests[end]))
                end++;

            long rows = requests[first].Count;
            for (int row = 0; row < rows; row++)
            {
                for (int request = first; request < end; request++)
                    yield return (request, row);
            }

            first = end;
        }
    }

    private static bool ShareRandomNumbers(Replications one, Replications other) =>
        one.Common && other.Common && one.Key == other.Key && one.From == other.From && one.To == other.To;

    // Writes one outcome for each request.
    private void SampleTogether(List<Replications> requests, Span<Outcome> outcomes, CancellationToken cancellation)
    {
        double[][] observations = Observe(requests, cancellation);
        for (int i = 0; i < requests.Count; i++)
        {
            var sample = requests[i].EmptySample(OutputCount);
            requests[i].Fold(sample, observations[i]);
            outcomes[i] = sample;
        }
    }

    private IRun RunIn(int slot)
    {
        while (runs.Count <= slot)
            runs.Add(model.CreateRun());
        return runs[slot];
    }

    private void Replicate(ReadOnlySpan<Replica> replicas, Span<double> rows)
    {
        int width = OutputCount;
        try
        {
            RunIn(0).Replicate(model.Info, replicas, rows);
        }
        catch (Exception exception) when (IsModelFailure(exception))
        {
            DiscardRuns();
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
