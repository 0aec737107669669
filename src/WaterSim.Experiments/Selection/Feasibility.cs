using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Sorts points into those that meet every constraint and those that do not, by the feasibility check of Andradóttir
/// and Kim, "Fully sequential procedures for comparing constrained systems via simulation". Each point goes at its own
/// speed: a first stage, and then looks until its means are clearly on one side of their limits.
/// </summary>
[Stored("feasibility")]
internal sealed class Feasibility : Procedure
{
    public required Sampler Sampler { get; init; }

    public required Constraint[] Constraints { get; init; }

    /// <summary>The chance that any verdict is wrong.</summary>
    public required double Error { get; init; }

    public required long MaxObservations { get; init; }

    /// <summary>Whether to lengthen a first stage that is constant or too skewed.</summary>
    public required bool MayLengthen { get; init; }

    /// <summary>By point, then constraint; empty until that point's first stage is over.</summary>
    public required Moments[][] FirstStage { get; init; }

    /// <summary>By point, then constraint.</summary>
    public required ConstraintVerdict[][] Verdicts { get; init; }

    /// <summary>False if the work limit left some verdicts to the plain means.</summary>
    public bool Reached { get; set; } = true;

    private IEnumerable<int> UndecidedPoints => Sampler.Points.Where(IsUndecided);

    /// <summary>The check of a selection's constraints, which takes half of its error and of its work limit.</summary>
    public static Feasibility Start(SelectionProblem problem)
    {
        var sampling = problem.Sampling.Fresh("constraints");
        var requirement = problem.Requirement;
        return new Feasibility
        {
            Sampler = Sampler.WithFirstStage(sampling, problem.IsRandom ? requirement.FirstStage : 1),
            Constraints = problem.Constraints,
            Error = requirement.Error / 2,
            MaxObservations = requirement.MaxObservations / 2,
            MayLengthen = problem.Method == SelectionMethod.Auto && problem.IsRandom,
            FirstStage = [.. sampling.Points.Select(_ => Array.Empty<Moments>())],
            Verdicts = [.. sampling.Points.Select(_ => new ConstraintVerdict[problem.Constraints.Length])],
        };
    }

    public override Round? Next() => UndecidedPoints.Any() ? new Round("constraints", Sampler.Requests()) : null;

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        foreach (int point in UndecidedPoints)
            Advance(point);

        if (UndecidedPoints.Any() && Sampler.Totals.Sum() > MaxObservations)
        {
            Reached = false;
            foreach (int point in UndecidedPoints)
                JudgeByMeans(point);
        }
    }

    public int[] FeasiblePoints() =>
        [.. Sampler.Points.Where(point => Verdicts[point].All(verdict => verdict == ConstraintVerdict.Met))];

    private static ConstraintVerdict VerdictOf(double slack) =>
        slack >= 0 ? ConstraintVerdict.Met : ConstraintVerdict.Broken;

    private bool IsUndecided(int point) =>
        Verdicts[point].Contains(ConstraintVerdict.Undecided) && !Verdicts[point].Contains(ConstraintVerdict.Broken);

    private double Slack(int point, Constraint constraint) =>
        constraint.Slack(Sampler.Outputs[point][constraint.Output].Mean);

    private void Advance(int point)
    {
        long count = Sampler.Count(point);
        if (FirstStage[point].Length == 0)
        {
            Moments[] observed = [.. Constraints.Select(constraint => Sampler.Outputs[point][constraint.Output])];
            bool mayDouble = MayLengthen && 2 * count <= FirstStageCheck.MaxCount;
            if (mayDouble && observed.Any(FirstStageCheck.IsTooShort))
            {
                Sampler.Totals[point] = 2 * count;
                return;
            }

            FirstStage[point] = observed;
        }

        Look(point, count);
        if (IsUndecided(point))
            Sampler.Totals[point] = KimNelson.NextLook(count);
    }

    private void Look(int point, long count)
    {
        foreach (var (i, constraint) in Constraints.Index())
        {
            double slack = Slack(point, constraint);
            bool isClear = Math.Abs(slack) >= Boundary(FirstStage[point][i], constraint.Tolerance, count);
            if (isClear && Verdicts[point][i] == ConstraintVerdict.Undecided)
                Verdicts[point][i] = VerdictOf(slack);
        }
    }

    // How far from its limit a mean of so many observations must be: Kim and Nelson's triangle, with the tolerance in
    // place of the indifference.
    private double Boundary(Moments firstStage, double tolerance, long count)
    {
        double errorOfOneVerdict = Error / Sampler.PointCount / Constraints.Length;
        double h = firstStage.Count < 2 ? 0 : SelectionConstants.Sequential(errorOfOneVerdict, firstStage.Count - 1);
        return (h * h * firstStage.Variance / (2 * tolerance * count)) - (tolerance / 2);
    }

    private void JudgeByMeans(int point)
    {
        foreach (var (i, constraint) in Constraints.Index())
        {
            if (Verdicts[point][i] == ConstraintVerdict.Undecided)
                Verdicts[point][i] = VerdictOf(Slack(point, constraint));
        }
    }
}

/// <summary>Whether one point meets one constraint.</summary>
internal enum ConstraintVerdict
{
    Undecided,
    Met,
    Broken,
}
