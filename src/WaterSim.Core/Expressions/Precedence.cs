namespace WaterSim.Core.Expressions;

/// <summary>How tightly an <see cref="Operation"/> binds its arguments, from loosest to tightest.</summary>
internal enum Precedence
{
    Or,
    And,
    Comparison,
    Sum,
    Product,

    /// <summary>A leading minus.</summary>
    Sign,

    /// <summary>The only level that groups to the right.</summary>
    Power,

    /// <summary>A name with its arguments in brackets.</summary>
    Function,
}
