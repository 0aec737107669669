using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// A limit on an output's mean. A mean within <paramref name="Tolerance"/> of the limit may be judged either way.
/// </summary>
internal sealed record Constraint(int Output, double Limit, bool AtLeast, double Tolerance)
{
    /// <summary>Positive if the constraint is met.</summary>
    public double Slack(double mean) => AtLeast ? mean - Limit : Limit - mean;
}

/// <summary>
/// Sorts points into those that meet every constraint and those that do not, by the feasibility check of Andradóttir
/// and Kim, "Fully sequential procedures for comparing constrained systems via simulation".
/// </summary>
[Stored("feasibility")]
internal sealed class Feasibility : Procedure
{
    /// <summary>With the first stage already asked for.</summary>
    public required Sampler Sampler { get; init; }

    public required Constraint[] Constraints { get; init; }

    /// <summary>The chance that any verdict is wrong.</summary>
    public required double Error { get; init; }

    public required long Limit { get; init; }

    /// <summary>Whether to lengthen a first stage that is constant or too skewed.</summary>
    public required bool Lengthens { get; init; }

    /// <summary>By point, then constraint; empty until that point's first stage is over.</summary>
    public Moments[][] FirstStage { get; set; } = [];

    /// <summary>By point, then constraint; null while undecided.</summary>
    public bool?[][] Met { get; set; } = [];

    /// <summary>False if the work limit left some verdicts to the plain means.</summary>
    public bool Reached { get; set; } = true;

    [JsonIgnore]
    public int[] Feasible => [.. All.Where(i => Met[i].All(met => met == true))];

    private IEnumerable<int> All => Enumerable.Range(0, Sampler.Points);

    public override Round? Next() =>
        Met.Length > 0 && !All.Any(IsOpen) ? null : new Round("constraints", Sampler.Requests());

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        if (Met.Length == 0)
            (Met, FirstStage) = (
                [.. All.Select(_ => new bool?[Constraints.Length])],
                [.. All.Select(_ => Array.Empty<Moments>())]
            );
        foreach (int i in All.Where(IsOpen))
            Look(i);
        if (!All.Any(IsOpen) || Sampler.Totals.Sum() <= Limit)
            return;

        Reached = false;
        foreach (int i in All.Where(IsOpen))
            Met[i] =
            [
                .. Constraints.Select(
                    (constraint, c) => Met[i][c] ?? (constraint.Slack(Sampler.Outputs[i][constraint.Output].Mean) >= 0)
                ),
            ];
    }

    private bool IsOpen(int point) => !Met[point].Contains(false) && Met[point].Contains(null);

    private void Look(int point)
    {
        long count = Sampler.Count(point);
        Moments[] samples = [.. Constraints.Select(constraint => Sampler.Outputs[point][constraint.Output])];
        if (FirstStage[point].Length == 0)
        {
            if (Lengthens && 2 * count <= FirstStageCheck.Longest && samples.Any(FirstStageCheck.IsTooShort))
            {
                Sampler.Totals[point] = 2 * count;
                return;
            }

            FirstStage[point] = samples;
        }

        for (int c = 0; c < Constraints.Length; c++)
        {
            var (first, tolerance) = (FirstStage[point][c], Constraints[c].Tolerance);
            double h =
                first.Count < 2
                    ? 0
                    : SelectionConstants.Sequential(Error / Sampler.Points / Constraints.Length, first.Count - 1);
            double slack = Constraints[c].Slack(samples[c].Mean);
            if (Math.Abs(slack) >= (h * h * first.Variance / (2 * tolerance * count)) - (tolerance / 2))
                Met[point][c] ??= slack >= 0;
        }

        if (IsOpen(point))
            Sampler.Totals[point] = KimNelson.NextLook(count);
    }
}
