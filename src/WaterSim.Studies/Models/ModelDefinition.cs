using WaterSim.Core.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Models;

/// <summary>A model as a study describes it, before the question has said which outputs it needs.</summary>
internal abstract class ModelDefinition
{
    /// <summary>Reported in every result.</summary>
    public abstract IReadOnlyList<Output> Outputs { get; }

    /// <summary>Computed only if the question names them.</summary>
    public virtual IReadOnlyList<Output> OptionalOutputs => [];

    /// <summary>False if running the model runs the user's own code, which <c>check</c> must not.</summary>
    public virtual bool IsSafeToTry => true;

    /// <summary>The true means of the outputs at some parameter values, for a model that can state them.</summary>
    public virtual Func<double[], double[]>? KnownMeans => null;

    /// <summary>Called only when the study has no errors.</summary>
    /// <param name="outputs"><see cref="Outputs"/>, then the optional ones that were named.</param>
    public abstract IModel Build(IReadOnlyList<Output> outputs);

    /// <summary>One replication step by step, warm-up included; null if the model cannot show its steps.</summary>
    public virtual StepTable? Trace(IModel model, Replica replica) => null;

    /// <summary>What the result should say of the model. A pure function of its arguments, and quick.</summary>
    public abstract ModelNotes Describe(Plan plan, Finding finding);
}

/// <summary>A model's part of a result.</summary>
/// <param name="Description">A few plain sentences: what was simulated, for how long, on which flows.</param>
internal sealed record ModelNotes(IReadOnlyList<string> Description)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Written to <c>model.details</c> in the result, for this kind's section of the report.</summary>
    public object? Details { get; init; }
}

/// <summary>One replication step by step, for <c>series.csv</c>.</summary>
/// <param name="Columns">Those after <c>alternative</c>, <c>step</c> and <c>date</c>.</param>
/// <param name="Rows">Made as they are read. A row's values may be overwritten by the next.</param>
internal sealed record StepTable(IReadOnlyList<string> Columns, IEnumerable<(string Date, double[] Values)> Rows);
