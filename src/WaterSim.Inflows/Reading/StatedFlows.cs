using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Models;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Studies.Models;

namespace WaterSim.Inflows.Reading;

/// <summary>
/// A flow model written in a study or its own file, any number of which may be a formula of the study's parameters.
/// </summary>
internal sealed class StatedFlows(Field stated, ModelContext context, TimeStep step)
{
    private readonly Dictionary<DocumentNode, Formula?> formulas = new(ReferenceEqualityComparer.Instance);
    private readonly SortedSet<int> parametersUsed = [];

    /// <summary>
    /// Checks the model in every alternative, and returns the first's. Null after reporting an error.
    /// </summary>
    public FlowModel? Read()
    {
        var first = ModelAt(context.Alternatives[0].Parameters, stated);
        if (first is null || parametersUsed.Count == 0)
            return first;

        // Alternatives that agree in the parameters used have the same model.
        string ValuesUsed(double[] parameters) => string.Join(' ', parametersUsed.Select(i => parameters[i]));
        var others = context.Alternatives.Select(alternative => alternative.Parameters).DistinctBy(ValuesUsed).Skip(1);
        return others.All(parameters => ModelAt(parameters, stated) is not null) ? first : null;
    }

    /// <summary>A source whose traces build the model from their own parameter values.</summary>
    /// <param name="source">Of the model that <see cref="Read"/> returned.</param>
    public FlowSource FollowingParameters(FlowSource source, TraceOptions options)
    {
        int[] used = [.. parametersUsed];
        if (used.Length == 0)
            return source;

        IFlowTrace Build(double[] parameters)
        {
            var diagnostics = new Diagnostics();
            var model = ModelAt(parameters, stated with { Diagnostics = diagnostics });
            return model?.Source(options).CreateTrace() ?? throw new InputException(diagnostics.All);
        }

        return source with
        {
            TraceFactory = () => new ParameterisedTrace(Build, used),
            ParametersUsed = used,
        };
    }

    private FlowModel? ModelAt(double[] parameters, Field field)
    {
        var numbers = new ModelNumbers(number => FormulaOf(number)?.Evaluate(parameters));
        return new ModelReader(numbers, step).Read(field);
    }

    // The first reading meets every formula, so later ones, on any thread, only look them up.
    private Formula? FormulaOf(Field field)
    {
        if (formulas.TryGetValue(field.Node, out var known))
            return known;

        var expression = context.Expression(field);
        if (expression is not null)
            parametersUsed.UnionWith(expression.Names().Select(context.Parameters.IndexOf));

        var formula = expression?.Compile(context.Parameters.IndexOf);
        formulas[field.Node] = formula;
        return formula;
    }
}
