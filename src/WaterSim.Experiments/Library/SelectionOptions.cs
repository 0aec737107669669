using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Library;

/// <summary>What a selection must guarantee, and how.</summary>
public sealed class SelectionOptions
{
    /// <summary>
    /// The smallest difference between two means that matters. Halving it takes about four times the work.
    /// </summary>
    public required double Indifference { get; init; }

    /// <summary>True if more is better, and false if less is.</summary>
    public required bool Maximize { get; init; }

    /// <summary>
    /// The least probability of picking the best, where it leads by the indifference or more; 0.95 by default.
    /// </summary>
    public double Probability { get; init; } = 0.95;

    /// <summary>Replications of each alternative that measure its variance; 30 by default.</summary>
    public int FirstStage { get; init; } = 30;

    /// <summary><see cref="SelectionProcedure.Auto"/> by default.</summary>
    public SelectionProcedure Procedure { get; init; } = SelectionProcedure.Auto;

    /// <summary>
    /// Whether the alternatives' nth replications all draw the same numbers; by default, wherever the procedure allows
    /// it.
    /// </summary>
    public bool? CommonRandomNumbers { get; init; }

    /// <summary>The work limit, for all alternatives together; 10 billion by default.</summary>
    public long MaxReplications { get; init; } = SelectionRequirement.DefaultMaxObservations;

    /// <summary>Fixes every random number; 1 by default.</summary>
    public ulong Seed { get; init; } = 1;

    internal void Check(int alternatives)
    {
        Require(alternatives >= 2, "There must be at least two alternatives.");
        Require(Indifference > 0 && double.IsFinite(Indifference), "Indifference must be a number above 0.");
        Require(
            Probability > 1.0 / alternatives && Probability <= 0.999999,
            $"Probability must be above 1/{alternatives}, which is a guess, and at most 0.999999."
        );
        Require(FirstStage >= 2, "FirstStage must be at least 2, to measure a variance.");
        Require(
            MaxReplications > (FirstStage + 1L) * alternatives,
            "MaxReplications must leave room for more than the first stage."
        );
        Require(Enum.IsDefined(Procedure), "Procedure must be one of SelectionProcedure's values.");

        bool needsIndependence = Procedure is SelectionProcedure.DudewiczDalal or SelectionProcedure.Rinott;
        Require(
            !(needsIndependence && CommonRandomNumbers == true),
            $"{Procedure} is not valid under common random numbers. Use Auto or KimNelson."
        );
    }

    private static void Require(bool holds, string message)
    {
        if (!holds)
            throw new ArgumentException(message);
    }
}
