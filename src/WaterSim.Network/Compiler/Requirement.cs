using WaterSim.Core.Input;

namespace WaterSim.Network.Compiler;

/// <summary>A range that a term must stay in, and what to tell the user if it does not. NaN is in no range.</summary>
internal sealed record Requirement(Term Term, Term Low, Term High, Func<RequirementViolation, Diagnostic> Explain)
{
    /// <summary>Checked before the first step only.</summary>
    public bool AtStart { get; init; }

    /// <summary>Whether another mistake can break it too, so that it is not worth reporting beside one.</summary>
    public bool IsKnockOn { get; init; }

    public Term[] Terms => [Term, Low, High];

    public bool IsFixed => Term.IsFixed && Low.IsFixed && High.IsFixed;

    public bool IsConstant => Term.IsConstant && Low.IsConstant && High.IsConstant;

    /// <summary>Whether its terms are constants that are in order.</summary>
    public bool IsAlwaysMet => Term.Value >= Low.Value && Term.Value <= High.Value;
}

/// <summary>The numbers with which a <see cref="Requirement"/> was broken.</summary>
/// <param name="When">" on 1871-01-01", or empty where the date plays no part.</param>
internal readonly record struct RequirementViolation(double Value, double Low, double High, string When);
