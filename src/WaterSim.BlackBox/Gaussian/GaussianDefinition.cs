using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.BlackBox.Gaussian;

/// <summary>A gaussian model that has been read. It can state its true means.</summary>
internal sealed class GaussianDefinition(GaussianModel gaussian) : ModelDefinition
{
    private const int MaxYearsTraced = 10_000;

    public override IReadOnlyList<Output> Outputs => gaussian.Info.Outputs;

    public override Func<double[], double[]> KnownMeans => parameters => [gaussian.Mean.Evaluate(parameters)];

    public override IModel Build(IReadOnlyList<Output> outputs) => gaussian;

    public override StepTable Trace(IModel model, Replica replica) =>
        new(["value"], Years(replica.Parameters, replica.Streams));

    public override ModelNotes Describe(Plan plan, Finding finding)
    {
        string memory = "independent from year to year";
        if (gaussian.Lag1 is not null)
            memory = "a Markov process";
        else if (gaussian.Hurst is not null)
            memory = "fractional Gaussian noise";

        string years = Figures.Count(gaussian.Info.Steps, "year");
        return new ModelNotes([$"Synthetic normal values with known means, {memory}. A replication is {years}."]);
    }

    private IEnumerable<(string Date, double[] Values)> Years(double[] parameters, RandomStreams streams)
    {
        var run = gaussian.CreateRun();
        run.Start(parameters, streams);
        var value = new double[1];
        for (int year = 1; year <= Math.Min(gaussian.Info.Steps, MaxYearsTraced); year++)
        {
            run.Advance(1);
            run.Observe(value);
            yield return ($"{year:0000}", value);
        }
    }
}
