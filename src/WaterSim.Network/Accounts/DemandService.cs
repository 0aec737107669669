using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Accounts;

/// <summary>How well a demand, a group of demands or another target is met in a step.</summary>
/// <param name="Failed">1 if there is a deficit beyond rounding, and 0 otherwise.</param>
internal sealed record DemandService(Term Wanted, Term Deficit, Term Failed)
{
    public static DemandService Of(Term wanted, Term deficit) =>
        new(wanted, deficit, Failed: Term.IfLess(FlowProblem.Rounding * wanted, deficit, 1, 0));

    /// <summary>A group fails if any of its members does.</summary>
    public static DemandService OfGroup(IEnumerable<DemandService> members) =>
        new(
            Wanted: Term.Sum(members.Select(member => member.Wanted)),
            Deficit: Term.Sum(members.Select(member => member.Deficit)),
            Failed: members.Select(member => member.Failed).DefaultIfEmpty(Term.Zero).Aggregate(Term.Max)
        );
}
