using WaterSim.Core.Random;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

internal sealed class OptimiseKind : IQuestionKind
{
    private const int UsualStarts = 4,
        MostStarts = 1000;

    public string Name => "optimize";

    public string Purpose => "Find the best values of a rule's parameters while the simulation runs.";

    public IQuestionSection Section => new OptimiseSection();

    public ObjectSchema Form =>
        Objective.Form.With([
            RegionReader.Over,
            RegionReader.Constraints,
            new(
                "starts",
                Schema.Integer,
                $"Searches: one from the stated start, the rest from random points; {UsualStarts} by default."
            ),
            .. SqgReader.Keys,
            new(
                "probability",
                Schema.Number,
                "The least probability of picking the best of the searches' ends; 0.95 by default."
            ),
            new(
                "indifference",
                Schema.Number,
                "The smallest difference between them that matters; about a thousandth of the objective by default."
            ),
            SqgReader.Validation,
        ]);

    public Question? Read(Section question, QuestionContext context)
    {
        var objective = Objective.Read(question, context);
        var region = RegionReader.Read(question["over"], question["constraints"], context);
        var terms = new OptimiseOptions(
            SqgReader.Read(question),
            (int)(question["starts"]?.Integer(1, MostStarts) ?? UsualStarts),
            RequirementKeys.Probability(question, 2),
            question["indifference"]?.Number(above: 0),
            SqgReader.ReadValidation(question)
        );
        return objective is null || region is null ? null : new OptimiseQuestion(objective, region, terms);
    }
}

internal sealed record OptimiseOptions(
    SqgOptions Options,
    int Starts,
    double Probability,
    double? Indifference,
    long? Validation
);

internal sealed class OptimiseQuestion(Objective objective, FeasibleRegion region, OptimiseOptions terms) : Question
{
    public override Procedure Start(Plan plan, ulong seed)
    {
        var (info, key) = (plan.Model.Info, Seeds.Derive(seed, "optimize"));
        return new Optimiser
        {
            Descents = Optimiser.Starts(
                terms.Starts,
                info,
                SqgSettings.For(info, region, [objective.Goal], terms.Options),
                key
            ),
            Key = key,
            Validation = ValidationSample.For(info, terms.Validation, steps: 2.5e6, most: 4000),
            Probability = terms.Probability,
            Indifference = terms.Indifference,
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new OptimiseFinding(plan, objective, (Optimiser)finished).Write();

    public override AuditClaim Claim(Plan plan) =>
        new($"gives an interval that covers the true mean {objective.Name} of its rule", 0.95);

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        var optimiser = (Optimiser)finished;
        double value = truth.At(
            [region.Parameters(optimiser.Candidates[optimiser.Winner])],
            ReferenceMeans.ShareOfOneRepeat
        )[0][objective.Goal.Output];
        return new RepeatVerdict(RepeatVerdict.Covers(Estimate.Of(optimiser.Outputs![objective.Goal.Output]), value))
        {
            Means = [("true_value", value)],
        };
    }
}
