namespace WaterSim.Experiments.Optimisation;

/// <summary>What the slices and the chosen search say of an optimum. Each array lists variables.</summary>
/// <param name="Flat">
/// Those that change the objective by no more than the indifference, anywhere on their slices.
/// </param>
/// <param name="Drifting">Those of the others that still moved steadily at the end of the search.</param>
/// <param name="Improvable">Those whose slices have a clearly better point.</param>
/// <param name="StoppedEarly">Whether the search met a point where the model is undefined.</param>
internal sealed record OptimumDiagnosis(int[] Flat, int[] Drifting, int[] Improvable, bool StoppedEarly)
{
    // A point is clearly better if its whole interval gains more than this many indifferences.
    private const double IndifferencesToImprove = 2;

    public bool HasSettled => !StoppedEarly && Drifting.Length == 0 && Improvable.Length == 0;

    public static OptimumDiagnosis Of(Optimum optimum)
    {
        double indifference = optimum.Chosen.Indifference;
        var variables = Enumerable.Range(0, optimum.Slices.Length);
        int[] flat = [.. variables.Where(variable => IsFlat(optimum.Slices[variable]))];
        int[] improvable = [.. variables.Where(variable => optimum.Slices[variable].Any(IsClearlyBetter))];
        if (optimum.Chosen.Search is not { } search)
            return new OptimumDiagnosis(flat, Drifting: [], improvable, StoppedEarly: false);

        var state = optimum.Searches[search].State;
        int[] drifting = [.. state.DriftingVariables().Except(flat)];
        return new OptimumDiagnosis(flat, drifting, improvable, StoppedEarly: state.Fault is not null);

        bool IsFlat(SlicePoint[] slice) =>
            slice.Length > 0 && slice.All(point => Math.Abs(point.Change.Mean) <= indifference);

        bool IsClearlyBetter(SlicePoint point)
        {
            double leastGain = (optimum.Problem.Goal.Sign * point.Change.Mean) - point.SimultaneousHalfWidth();
            return leastGain > IndifferencesToImprove * indifference;
        }
    }
}
