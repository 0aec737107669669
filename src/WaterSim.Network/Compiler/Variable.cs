namespace WaterSim.Network.Compiler;

/// <summary>A term whose value comes from outside the arithmetic.</summary>
internal class Variable(bool isFixed = false) : Term(Opcode.Variable, isFixed, [])
{
    /// <summary>
    /// Whether it has no meaning of its own, as a parameter, state, date or column has. Such a variable stands for a
    /// flow that is yet to be solved, or for a number that could not be read.
    /// </summary>
    public bool IsPlaceholder => GetType() == typeof(Variable);
}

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
