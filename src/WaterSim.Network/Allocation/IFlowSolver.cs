using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// Solves a graph's minimum-cost flow step after step, in each lane of an interpreter. Each lane starts from its own
/// last solution, and its bits depend on no other lane. A step allocates nothing.
/// </summary>
internal unsafe interface IFlowSolver
{
    /// <summary>Chooses by the graph alone, since two solvers may round differently.</summary>
    /// <param name="offsetOf">Where a term of the graph stands among a lane's values.</param>
    static IFlowSolver For(FlowGraph graph, Func<Term, int> offsetOf, int lanes) =>
        LaneSimplex.Suits(graph) ? new LaneSimplex(graph, offsetOf, lanes) : new DualSimplex(graph, offsetOf, lanes);

    /// <summary>Forgets every lane's last solution.</summary>
    void Start();

    /// <summary>
    /// Writes each edge's flow among the values of the first lanes. False if one of them has no solution.
    /// </summary>
    bool Solve(double* values, int lanes);

    /// <summary>Why the last call of <see cref="Solve"/> failed.</summary>
    /// <param name="when">The date, as it should stand in the message.</param>
    Diagnostic ExplainFailure(string when);

    /// <summary>Writes the first lane's basis.</summary>
    void Save(BinaryWriter writer);

    void Restore(BinaryReader reader);
}
