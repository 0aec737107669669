namespace WaterSim.Network.Programs;

/// <summary>A term whose value comes from outside the arithmetic.</summary>
internal class Variable(bool isFixed = false) : Term(Opcode.Variable, isFixed, []);

/// <summary>One of the study's parameters, by position.</summary>
internal sealed class Parameter(int index) : Variable(isFixed: true)
{
    public int Index => index;
}

/// <summary>The step's value at one site of the record or generator.</summary>
internal sealed class FlowColumn(int site) : Variable
{
    public int Site => site;
}

/// <summary>A value carried from step to step. A rule left null keeps it as it is.</summary>
internal sealed class State : Variable
{
    public Term Initial { get; set; } = Zero;

    public Term? AfterStep { get; set; }

    /// <summary>Applied after the last step of each simulated year, to the states as that step left them.</summary>
    public Term? AfterYear { get; set; }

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
}
