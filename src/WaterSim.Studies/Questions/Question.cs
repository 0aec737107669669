using WaterSim.Core.Input;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Questions;

/// <summary>
/// A question as one study asks it. It starts a procedure, and puts the finished procedure's state into words.
/// </summary>
internal abstract class Question
{
    /// <summary>Checks that need the built model.</summary>
    public virtual void Check(Plan plan, Diagnostics diagnostics) { }

    /// <param name="seed">The study's seed, or a fresh one in an audit.</param>
    public abstract Procedure Start(Plan plan, ulong seed);

    /// <summary>A pure function of its arguments.</summary>
    public abstract Finding Conclude(Plan plan, Procedure finished);

    /// <summary>What an audit tests. By default, the 95% intervals of the result's alternatives.</summary>
    public virtual AuditClaim Claim(Plan plan) =>
        new($"gives an interval that covers the true mean {plan.Model.Info.Outputs[0].Name}", 0.95);

    /// <summary>Whether one repeat of an audit made good its <see cref="Claim"/>.</summary>
    public virtual RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference) =>
        RepeatVerdict.OfIntervals(plan, Conclude(plan, finished).Alternatives, 0, reference);
}
