using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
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
        var selector = StartSelector(model, alternatives.Count, options);
        try
        {
            using var simulator = new Simulator(model);
            simulator.Complete(selector, cancellation);
        }
        catch (ReplicationException exception)
        {
            var alternative = alternatives[DelegateModel.AlternativeOf(exception.Replica)];
            long number = exception.Replica.Streams.Replication + 1;
            throw new InvalidOperationException(
                $"Replication {number} of \"{alternative}\" failed: {exception.Message}",
                exception.InnerException
            );
        }

        return Conclude(alternatives, selector.Result);
    }

    private static Selector StartSelector(DelegateModel model, int alternatives, SelectionOptions options)
    {
        // The public procedures have the names of the methods.
        var method = Enum.Parse<SelectionMethod>(options.Procedure.ToString());
        bool common = options.CommonRandomNumbers ?? Selector.AllowsCommonNumbers(method);
        double[][] points = [.. Enumerable.Range(0, alternatives).Select(DelegateModel.ParametersOf)];
        var sampling = SamplingDesign.Of(model.Info, points, Seeds.Derive(options.Seed, "select"), common);

        var requirement = new SelectionRequirement(options.Probability, options.Indifference, options.FirstStage)
        {
            MaxObservations = options.MaxReplications,
        };
        return Selector.For(method, sampling, new Goal(Output: 0, options.Maximize), requirement);
    }

    private static SelectionResult<T> Conclude<T>(IReadOnlyList<T> alternatives, SelectorResult result)
    {
        var decision = result.Decision;
        Moments[] samples = [.. result.Outputs.Select(outputs => outputs[0])];
        return new SelectionResult<T>
        {
            Best = alternatives[decision.Best],
            Procedure = Enum.Parse<SelectionProcedure>(decision.Method.ToString()),
            Reached = decision.Reached,
            AssumptionsInDoubt = samples.Where(HadTooShortFirstStage).Any() || decision.Asphericity is not null,
            Alternatives = [.. samples.Select(EstimateOf)],
        };

        bool HadTooShortFirstStage(Moments sample, int i) =>
            FirstStageCheck.WasTooShort(decision.FirstStage[i], sample, samples.Length);

        AlternativeEstimate<T> EstimateOf(Moments sample, int i) =>
            new()
            {
                Alternative = alternatives[i],
                Mean = sample.Mean,
                HalfWidth = Distributions.HalfWidth(sample),
                Replications = sample.Count,
                DistanceFromBest = (decision.Distances[i].Low, decision.Distances[i].High),
            };
    }
}
