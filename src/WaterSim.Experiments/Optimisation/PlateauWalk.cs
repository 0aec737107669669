namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Moves a variable that has no effect where it stands, as a stop level below the start level has none. No slope will
/// ever move it, and walking costs nothing there. Early in a search it explores, to and fro, until it has an effect
/// again; later it only returns to where it had one.
/// </summary>
internal sealed class PlateauWalk(SqgSettings settings, SqgState state)
{
    // In one epoch, as a share of the variable's range.
    private const double Stride = 0.04;

    // Epochs without effect.
    private const int EpochsBeforeExploring = 3;
    private const int EpochsBeforeReturning = 10;

    // Shares of the search: exploring is for a plateau reached by the first, and ends at the second.
    private const double LastPlateauToExplore = 0.35;
    private const double EndOfExploring = 0.45;

    private const double WeightOfNewValue = 0.05;

    /// <summary>
    /// After an epoch in which a variable had an effect: notes where it was, and which way was uphill.
    /// </summary>
    public void Remember(int variable)
    {
        ref var history = ref state.Variables[variable];
        double weight = history.MeanSquareSlope == 0 ? 1 : WeightOfNewValue;
        history.EffectiveValue += (state.Point[variable] - history.EffectiveValue) * weight;
        history.WalkDirection = history.SlopeSum / settings.RoundsPerEpoch < 0 ? -1 : 1;
    }

    /// <summary>At the end of an epoch, takes one stride if the variable has long been without effect.</summary>
    public void Walk(int variable, long epoch)
    {
        var history = state.Variables[variable];
        long plateauBegan = epoch - history.EpochsWithoutEffect;
        bool mayExplore =
            plateauBegan <= LastPlateauToExplore * settings.Epochs && epoch < EndOfExploring * settings.Epochs;
        if (mayExplore)
        {
            if (history.EpochsWithoutEffect >= EpochsBeforeExploring)
                Move(variable, history.WalkDirection * Stride);
        }
        else if (ShouldReturn(history))
        {
            Move(variable, Math.Clamp(history.EffectiveValue - state.Point[variable], -Stride, Stride));
        }
    }

    // If no variable has an effect, the objective is a rare event that the search has made rarer, and going back would
    // undo that.
    private bool ShouldReturn(VariableHistory history) =>
        history.EpochsWithoutEffect >= EpochsBeforeReturning
        && history.MeanSquareSlope != 0
        && Array.Exists(state.Variables, other => other.HasEffect);

    private void Move(int variable, double offset)
    {
        double before = state.Point[variable];
        state.Point[variable] += offset;
        settings.Region.Set.Project(state.Point);

        bool isBlocked = Math.Abs(state.Point[variable] - before) < Stride / 4;
        if (isBlocked)
            state.Variables[variable].WalkDirection *= -1;
    }
}
