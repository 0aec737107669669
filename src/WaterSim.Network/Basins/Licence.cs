using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A volume that may be taken each year. What is not used lapses.</summary>
/// <param name="Remaining">What is left at the start of a step.</param>
/// <param name="Left">What the last step left, before any renewal.</param>
internal sealed record Licence(Term Remaining, State Left)
{
    /// <param name="renews">1 in the first step of each licence year but the first.</param>
    public static Licence Of(Term volume, Term initial, Term renews)
    {
        var left = new State { Initial = initial };
        return new Licence(Term.IfLess(0, renews, volume, left), left);
    }

    /// <summary>Takes a step's use from the licence, and notes the licence as a limit on the arc given.</summary>
    public void Charge(BasinStep step, Element holder, Term taken, Vertex? from, Vertex? to, Term cost)
    {
        Left.AfterStep = Term.Max(Remaining - taken, 0);
        step.AddColumn(holder, "licence", Left.AfterStep);

        var isUsedUp = RaisableLimit.IsAt(taken, Remaining);
        step.Limits.Add(new RaisableLimit(holder.Place, "licence", from, to, isUsedUp, cost));
    }
}
