namespace WaterSim.Core.Expressions;

/// <summary>A parsed formula: a <see cref="Constant"/>, a <see cref="Name"/> or a <see cref="Call"/>.</summary>
internal abstract record Expression
{
    /// <summary>Every name used, in the order written.</summary>
    public virtual IEnumerable<string> Names() => [];

    /// <summary>
    /// Replaces the names that <paramref name="lookUp"/> knows, and works out whatever that makes constant.
    /// </summary>
    public virtual Expression Fold(Func<string, Expression?> lookUp) => this;

    /// <param name="slotOf">
    /// Where each name's value will stand in the span given to <see cref="Formula.Evaluate"/>.
    /// </param>
    public Formula Compile(Func<string, int> slotOf) => new(this, slotOf);
}

/// <summary>A number. True is 1 and false is 0.</summary>
internal sealed record Constant(double Value) : Expression;

/// <summary>
/// A parameter, column, profile or output. Brackets are gone: <c>[my dam].storage</c> is "my dam.storage".
/// </summary>
internal sealed record Name(string Text) : Expression
{
    public override IEnumerable<string> Names() => [Text];

    public override Expression Fold(Func<string, Expression?> lookUp) => lookUp(Text) ?? this;
}

/// <summary>An operator or function with its arguments.</summary>
internal sealed record Call(Operation Operation, params Expression[] Arguments) : Expression
{
    public bool IsAnyOf(params ReadOnlySpan<Operation> operations) => operations.Contains(Operation);

    public override IEnumerable<string> Names() => Arguments.SelectMany(argument => argument.Names()).Distinct();

    public override Expression Fold(Func<string, Expression?> lookUp)
    {
        var arguments = Array.ConvertAll(Arguments, argument => argument.Fold(lookUp));
        if (Operation == Operation.If && arguments[0] is Constant { Value: not double.NaN } condition)
            return condition.Value != 0 ? arguments[1] : arguments[2];

        var folded = new Call(Operation, arguments);
        if (!arguments.All(argument => argument is Constant))
            return folded;
        return new Constant(folded.Compile(_ => 0).Evaluate([]));
    }
}
