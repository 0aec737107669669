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
    private readonly SortedSet<int> used = [];

    /// <summary>
    /// Checks the model in every alternative, and returns the first's. Null after reporting an error.
    /// </summary>
    public FlowModel? Read()
    {
        var first = At(context.Alternatives[0].Parameters, stated);
        bool Fails(double[] parameters) => At(parameters, stated) is null;
        var others = context
            .Alternatives.Select(alternative => alternative.Parameters)
            .DistinctBy(values => string.Join(' ', used.Select(i => values[i])));
        return first is null || (used.Count > 0 && others.Skip(1).Any(Fails)) ? null : first;
    }

    /// <param name="source">Of the model that <see cref="Read"/> returned.</param>
    public FlowSource FollowingParameters(FlowSource source, TraceOptions options)
    {
        IFlowTrace Build(double[] parameters)
        {
            var diagnostics = new Diagnostics();
            var model = At(parameters, stated with { Diagnostics = diagnostics })
                ?? throw new InputException(diagnostics.All);
            return model.Source(options).CreateTrace();
        }

        int[] positions = [.. used];
        return positions.Length == 0
            ? source
            : source with
            {
                MakeTrace = () => new VaryingTrace(Build, positions),
                ParametersUsed = positions,
            };
    }

    private FlowModel? At(double[] parameters, Field field) =>
        new ModelReader(new ModelNumbers(number => Compiled(number)?.Evaluate(parameters)), step).Read(field);

    // The first reading meets every formula, so later ones, on any thread, only look them up.
    private Formula? Compiled(Field field)
    {
        if (formulas.TryGetValue(field.Node, out var known))
            return known;
        var expression = context.Expression(field);
        used.UnionWith(expression?.Names().Select(context.Parameters.IndexOf) ?? []);
        return formulas[field.Node] = expression?.Compile(context.Parameters.IndexOf);
    }
}
