namespace WaterSim.Network.Compiler;

/// <summary>A value carried from step to step. A rule left null keeps it as it is.</summary>
internal sealed class State : Variable
{
    public Term Initial { get; set; } = Zero;

    public Term? AfterStep { get; set; }

    /// <summary>Applied after the last step of each simulated year, to the states as that step left them.</summary>
    public Term? AfterYear { get; set; }

    /// <summary>Applied when the outputs have been read, and a new period begins.</summary>
    public Term? AfterObserving { get; set; }

    /// <summary>The sum of a term over the steps since the last observation.</summary>
    public static Term Total(Term term)
    {
        if (term.IsZero)
            return Zero;
        var total = new State { AfterObserving = Zero };
        total.AfterStep = total + term;
        return total;
    }

    /// <summary>Every term that it is ever set to.</summary>
    public Term[] Rules() => [.. new[] { Initial, AfterStep, AfterYear, AfterObserving }.OfType<Term>()];
}
