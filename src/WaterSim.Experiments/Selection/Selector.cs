using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

internal enum SelectionMethod
{
    DudewiczDalal,
    Rinott,
    NelsonMatejcik,
    KimNelson,
    Auto,
    Ocba,
}

/// <summary>What is asked of a selection.</summary>
/// <param name="Indifference">The smallest lead that must be detected with the given probability.</param>
internal sealed record SelectionRequirement(Goal Goal, double Probability, double Indifference, int FirstStage)
{
    public const long DefaultLimit = 10_000_000_000;

    /// <summary>The most observations of all alternatives together. A fixed budget spends exactly this many.</summary>
    public long Limit { get; init; } = DefaultLimit;

    /// <summary>Whether a two-stage procedure drops clearly inferior alternatives after the first stage.</summary>
    public bool Screening { get; init; }
}

/// <summary>A procedure that picks the best of its sampler's points.</summary>
internal abstract class Selector : Procedure
{
    public required Sampler Sampler { get; set; }

    public required SelectionRequirement Requirement { get; init; }

    /// <summary>Null until the end.</summary>
    public Decision? Decision { get; set; }

    /// <summary>Every observation made, by point and then output.</summary>
    [JsonIgnore]
    public virtual Moments[][] Outputs => Sampler.Outputs;

    protected int Points => Sampler.Points;

    protected IEnumerable<int> All => Enumerable.Range(0, Points);

    public static bool AllowsCommonNumbers(SelectionMethod method) =>
        method is SelectionMethod.NelsonMatejcik or SelectionMethod.KimNelson or SelectionMethod.Auto;

    public static Selector Create(SelectionMethod method, SamplingDesign source, SelectionRequirement promise)
    {
        if (source.Common && !AllowsCommonNumbers(method))
            throw new ArgumentException($"{method} is not valid under common random numbers.", nameof(source));

        // Procedures that pair replications need their first stage's values.
        var sampler = Sampler.Asking(
            source,
            promise.FirstStage,
            AllowsCommonNumbers(method) ? [promise.Goal.Output] : []
        );
        return method switch
        {
            SelectionMethod.DudewiczDalal => new DudewiczDalal { Sampler = sampler, Requirement = promise },
            SelectionMethod.Rinott => new Rinott { Sampler = sampler, Requirement = promise },
            SelectionMethod.NelsonMatejcik => new NelsonMatejcik { Sampler = sampler, Requirement = promise },
            SelectionMethod.KimNelson => new KimNelson { Sampler = sampler, Requirement = promise },
            SelectionMethod.Auto => new AutoSelector { Sampler = sampler, Requirement = promise },
            _ => new Ocba { Sampler = sampler, Requirement = promise },
        };
    }

    /// <param name="gaps">
    /// How far each point is behind the winner, which may itself fall short by as much as any could be ahead of it.
    /// </param>
    protected static Interval[] DistancesFrom(Interval[] gaps)
    {
        double shortfall = gaps.Max(gap => Math.Max(0, -gap.Low));
        return [.. gaps.Select(gap => new Interval(Math.Max(0, gap.Low), Math.Max(0, gap.High) + shortfall))];
    }

    protected Moments Objective(int point) => Sampler.Outputs[point][Requirement.Goal.Output];

    /// <summary>The mean so far, signed so that more is better.</summary>
    protected double Score(int point) => Requirement.Goal.Sign * Objective(point).Mean;

    /// <summary>The first-stage values of the objective.</summary>
    protected List<double> Values(int point) => Sampler.Kept[point][0];

    protected Round Ask(string stage, IEnumerable<int> among) =>
        new(stage, Sampler.Requests()) { Leaders = Sampler.Leaders(Requirement.Goal, among) };
}
