namespace WaterSim.Questions.Tradeoffs;

/// <summary>The <c>answer</c> of <c>tradeoff</c>.</summary>
/// <param name="Noninferior">From the best in the first objective to the worst: the transformation curve.</param>
/// <param name="NoninferiorProbability">That this is exactly the true set.</param>
/// <param name="Membership">By alternative, the probability that it belongs to the true set.</param>
/// <param name="Indifference">As asked, or the wider one that was reached within the work limit.</param>
internal sealed record TradeoffAnswer(
    IReadOnlyList<string> Noninferior,
    IReadOnlyList<WeightedChoice> BestByWeights,
    double NoninferiorProbability,
    IReadOnlyDictionary<string, double> Membership,
    IReadOnlyList<TradeoffObjective> Objectives,
    double Probability,
    double Indifference,
    bool Reached,
    double H
);

/// <summary>The best alternative under one set of weights.</summary>
/// <param name="Value">The weighted sum, in which a minimised objective counts against.</param>
internal sealed record WeightedChoice(
    IReadOnlyDictionary<string, double> Weights,
    string Best,
    double Value,
    double Probability
);

/// <summary>One objective, and what its mean was multiplied by before it was weighed.</summary>
internal sealed record TradeoffObjective(
    string Output,
    string Direction,
    double? DiscountRate,
    double PresentValueFactor
);
