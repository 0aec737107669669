using Google.OrTools.LinearSolver;

namespace WaterSim.Benchmarks.Networks;

/// <summary>
/// OR-Tools' linear program at its fastest here: kept alive, dual simplex, no presolve or scaling, and told only what
/// changes.
/// </summary>
internal sealed class GlopBaseline : IDisposable
{
    private readonly RecordedSteps recorded;
    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly MPSolverParameters settings = new();
    private readonly Objective objective;
    private readonly Variable[] flows;
    private readonly Constraint[] balances;

    public GlopBaseline(RecordedSteps recorded)
    {
        this.recorded = recorded;
        solver.SetSolverSpecificParametersAsString(
            "use_dual_simplex: true use_preprocessing: false use_scaling: false"
        );
        settings.SetIntegerParam(
            MPSolverParameters.IntegerParam.PRESOLVE,
            (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF
        );
        objective = solver.Objective();
        var last = recorded.Steps[^1];
        balances = Array.ConvertAll(last.Supplies, supply => solver.MakeConstraint(supply, supply));
        flows = Array.ConvertAll(last.Capacities, capacity => solver.MakeNumVar(0, capacity, ""));
        foreach (var (arc, (from, to)) in recorded.Ends.Index())
        {
            objective.SetCoefficient(flows[arc], last.Costs[arc]);
            balances.ElementAtOrDefault(from)?.SetCoefficient(flows[arc], 1);
            balances.ElementAtOrDefault(to)?.SetCoefficient(flows[arc], -1);
        }

        recorded.Check("GLOP", SolveAll(), 1e-8);
    }

    public double SolveAll()
    {
        double total = 0;
        var before = recorded.Steps[^1];
        foreach (var step in recorded.Steps)
        {
            for (int vertex = 0; vertex < balances.Length; vertex++)
            {
                if (step.Supplies[vertex] != before.Supplies[vertex])
                    balances[vertex].SetBounds(step.Supplies[vertex], step.Supplies[vertex]);
            }

            for (int arc = 0; arc < flows.Length; arc++)
            {
                if (step.Capacities[arc] != before.Capacities[arc])
                    flows[arc].SetUb(step.Capacities[arc]);
                if (step.Costs[arc] != before.Costs[arc])
                    objective.SetCoefficient(flows[arc], step.Costs[arc]);
            }

            solver.Solve(settings);
            total += objective.Value();
            before = step;
        }

        return total;
    }

    public void Dispose()
    {
        settings.Dispose();
        solver.Dispose();
    }
}
