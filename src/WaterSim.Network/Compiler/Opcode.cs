namespace WaterSim.Network.Compiler;

/// <summary>What a term is, and what an instruction does with its operands a, b, c and d.</summary>
internal enum Opcode
{
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>a &lt; b ? a : b.</summary>
    Min,

    /// <summary>a &gt; b ? a : b.</summary>
    Max,

    /// <summary>a &lt; b ? c : d.</summary>
    IfLess,

    /// <summary>a == b ? c : d.</summary>
    IfEqual,

    /// <summary>How far a is above b, from 0 to d; exactly d once a reaches c.</summary>
    PartBetween,

    /// <summary>a, or NaN if b or c is NaN.</summary>
    UnlessNaN,

    /// <summary>An operation of the formula language, applied to a, or to a and b.</summary>
    Call,

    /// <summary>a. Only an instruction, never a term.</summary>
    Copy,

    /// <summary>Stops the routine unless b &lt;= a &lt;= c. Only an instruction, never a term.</summary>
    Require,

    /// <summary>Only a term, never an instruction.</summary>
    Constant,

    /// <summary>Only a term, never an instruction.</summary>
    Variable,
}
