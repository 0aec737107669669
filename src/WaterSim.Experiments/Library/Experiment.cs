using WaterSim.Core.Random;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Library;

/// <summary>WaterSim's procedures for your own program: no study file and no cluster.</summary>
public static class Experiment
{
    /// <summary>Simulates the alternatives until the best is known with the stated probability.</summary>
    /// <param name="alternatives">At least two.</param>
    /// <param name="replicate">
    /// Runs one replication of an alternative. It must take all its randomness from the generator that it is given.
    /// </param>
    /// <param name="options">What is to be guaranteed.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="ArgumentException">No guarantee can be made with these options.</exception>
    /// <exception cref="InvalidOperationException">A replication threw, or gave an infinity or NaN.</exception>
    public static SelectionResult<T> Select<T>(
        IReadOnlyList<T> alternatives,
        Func<T, ReplicationRandom, double> replicate,
        SelectionOptions options,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(alternatives);
        ArgumentNullException.ThrowIfNull(replicate);
        ArgumentNullException.ThrowIfNull(options);
        options.Check(alternatives.Count);

        var model = new DelegateModel((alternative, random) => replicate(alternatives[alternative], random));
        var method = Enum.Parse<SelectionMethod>(options.Procedure.ToString());
        bool common = options.CommonRandomNumbers ?? Selector.AllowsCommonNumbers(method);
        var source = SamplingDesign.Of(
            model.Info,
            [.. alternatives.Select((_, i) => new double[] { i })],
            Seeds.Derive(options.Seed, "select"),
            common
        );
        var promise = new SelectionRequirement(
            new Goal(0, options.Maximize),
            options.Probability,
            options.Indifference,
            options.FirstStage
        )
        {
            Limit = options.MaxReplications,
        };
        var selector = Selector.Create(method, source, promise);
        try
        {
            using var simulator = new Simulator(model);
            simulator.Complete(selector, cancellation);
        }
        catch (ReplicationException exception)
        {
            var (point, streams) = exception.Replica;
            throw new InvalidOperationException(
                $"Replication {streams.Replication + 1} of \"{alternatives[(int)point[0]]}\" failed: {exception.Message}",
                exception.InnerException
            );
        }

        return Conclude(alternatives, selector);
    }

    private static SelectionResult<T> Conclude<T>(IReadOnlyList<T> alternatives, Selector selector)
    {
        var decision = selector.Decision!;
        var samples = selector.Outputs.Select(outputs => outputs[0]).ToList();
        bool doubtful = decision
            .FirstStage.Zip(samples)
            .Any(pair => FirstStageCheck.WasTooShort(pair.First, pair.Second, samples.Count));
        return new SelectionResult<T>
        {
            Best = alternatives[decision.Best],
            Procedure = Enum.Parse<SelectionProcedure>(decision.Method.ToString()),
            Reached = decision.Reached,
            AssumptionsInDoubt = doubtful || decision.Asphericity is not null,
            Alternatives =
            [
                .. samples.Select(
                    (sample, i) =>
                        new AlternativeEstimate<T>
                        {
                            Alternative = alternatives[i],
                            Mean = sample.Mean,
                            HalfWidth = Distributions.HalfWidth(sample),
                            Replications = sample.Count,
                            DistanceFromBest = (decision.Distances[i].Low, decision.Distances[i].High),
                        }
                ),
            ],
        };
    }
}
