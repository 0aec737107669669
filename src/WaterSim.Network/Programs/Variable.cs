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
