namespace WaterSim.Core.Expressions;

internal enum Operation
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Min,
    Max,
    Negate,
    Abs,
    Sqrt,
    Exp,
    Log,
    Floor,
    If,
}
