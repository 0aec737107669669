using WaterSim.Core.Input;
using WaterSim.Core.Storage;
using WaterSim.Documents.Writing;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Tests;

/// <summary>Small studies, and the ways to run them.</summary>
internal static class Lab
{
    /// <summary>Gaussian alternatives named a0, a1 and so on.</summary>
    /// <param name="model">More keys of the model.</param>
    public static Plan Gaussian(
        string question,
        IEnumerable<(double Mean, double Sd)> alternatives,
        string model = "years: 1"
    )
    {
        var named = alternatives.Select(
            (alternative, i) => $"a{i}: {{mu: {alternative.Mean}, sigma: {alternative.Sd}}}"
        );
        string listed = string.Join(", ", named);
        return Registry.Reader.Parse(
            $$"""
            model: {kind: gaussian, parameters: {mu: 0, sigma: 1}, mean: mu, sd: sigma, {{model}}}
            alternatives: { {{listed}} }
            {{question}}
            """
        );
    }

    /// <summary>
    /// The last alternative leads all others by 1. Unequal deviations run from 1.5 to 4.5, and the best has the
    /// largest.
    /// </summary>
    public static IEnumerable<(double Mean, double Sd)> Slippage(int count, bool equal = false)
    {
        for (int i = 0; i < count; i++)
        {
            double mean = i == count - 1 ? 1 : 0;
            double sd = equal ? 3 : 1.5 + (3.0 * i / (count - 1));
            yield return (mean, sd);
        }
    }

    public static Plan Study(string name, params string[] settings) =>
        Registry.Reader.Load(Repository.Data($"studies/{name}.yaml"), settings);

    public static AuditResult Audit(this Plan plan, int repeats) =>
        new Audit(plan, new ParallelOptions { MaxDegreeOfParallelism = 2 }).Run(repeats);

    public static T AnswerAs<T>(this Plan plan) => plan.Answer().AnswerAs<T>();

    /// <summary>Asserts that a share is not more than three standard errors below a probability.</summary>
    public static void AtLeast(double probability, double share, long repeats) =>
        Assert.InRange(share, probability - (3 * Math.Sqrt(probability * (1 - probability) / repeats)), 1);

    public static void Refused(Func<object> read, params string[] fragments)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(fragments, fragment => Assert.Contains(fragment, message));
    }

    /// <summary>
    /// Asserts the same result when everything goes through JSON between rounds, jobs pause at arbitrary points,
    /// and replications are made in arbitrary pieces, as on the grains.
    /// </summary>
    public static void SurvivesInterruptions(this Plan plan)
    {
        var random = new Random(1);
        using var simulator = new Simulator(plan.Model);
        var procedure = Stored(plan.Start());
        while (procedure.Next() is { } round)
        {
            Assert.NotEmpty(round.Work);
            Outcome[] outcomes = [.. round.Work.Select(work => Stored(Perform(work)))];
            procedure = Stored(procedure);
            procedure.Accept(outcomes, TimeSpan.Zero);
            procedure = Stored(procedure);
        }

        Assert.Equal(ResultJson.Write(plan.Answer()), ResultJson.Write(plan.Conclude(procedure).Result));

        Outcome Perform(Work work) => work is Job job ? WithPauses(job) : InPieces((Replications)work);

        Outcome WithPauses(Job job)
        {
            var progress = JobProgress.Paused(job);
            while (progress.Rest is { } rest)
                progress = Stored(rest).Continue(simulator, () => random.Next(3) == 0);
            return progress.Outcome!;
        }

        Outcome InPieces(Replications request)
        {
            var sample = request.EmptySample(plan.Model.Info.Outputs.Count);
            long from = request.From;
            while (from < request.To)
            {
                long to = Math.Min(request.To, from + random.Next(1, 100));
                request.Fold(sample, simulator.Observe([request with { From = from, To = to }])[0]);
                from = to;
            }

            return sample;
        }
    }

    private static T Stored<T>(T value) => StoredJson.Read<T>(StoredJson.Write(value));
}
