using System.Text.Json.Serialization;
using WaterSim.Core.Random;

namespace WaterSim.Experiments.Regions;

/// <summary>
/// The feasible set of a search. Procedures work on points of the unit box, one coordinate to a variable,
/// so that their steps mean the same whatever the parameters' units.
/// </summary>
/// <param name="FixedParameters">Every parameter's value, for those that are not variables.</param>
/// <param name="Set">The unit box, cut by any constraints.</param>
/// <param name="Start">A feasible point.</param>
internal sealed record FeasibleRegion(
    double[] FixedParameters,
    DecisionVariable[] Variables,
    Polytope Set,
    double[] Start
)
{
    private const int NoGroup = -1;

    private double[][]? directions;
    private int[]? groups;

    [JsonIgnore]
    public int Dimension => Variables.Length;

    /// <summary>
    /// The direction in which each variable moves: its axis, less the part that would break an equality.
    /// </summary>
    [JsonIgnore]
    public double[][] Directions => directions ??= AxesWithinEqualities();

    // For each variable, a number that it shares with all those that constraints tie it to.
    private int[] Groups => groups ??= FindGroups();

    /// <summary>The unit box, cut by constraints that are written in the variables' own units.</summary>
    public static Polytope UnitSet(DecisionVariable[] variables, IEnumerable<LinearConstraint> constraints) =>
        Polytope.UnitBox(variables.Length, constraints.Select(constraint => InUnitBox(constraint, variables)));

    /// <summary>Whether a variable is in some constraint, and so has more than its bounds to keep to.</summary>
    public bool IsConstrained(int variable) => Groups[variable] != NoGroup;

    /// <summary>A constrained variable and all that constraints tie it to, directly or through others.</summary>
    public IEnumerable<int> TiedTo(int variable) =>
        Enumerable.Range(0, Dimension).Where(other => Groups[other] == Groups[variable]);

    /// <summary>The values of all the model's parameters at a point.</summary>
    public double[] Parameters(ReadOnlySpan<double> point)
    {
        double[] parameters = [.. FixedParameters];
        WriteParameters(point, parameters);
        return parameters;
    }

    /// <summary>Sets the variables among <paramref name="parameters"/> to their values at a point.</summary>
    public void WriteParameters(ReadOnlySpan<double> point, Span<double> parameters)
    {
        for (int i = 0; i < Variables.Length; i++)
        {
            var variable = Variables[i];
            parameters[variable.Parameter] = variable.FromUnit(point[i]);
        }
    }

    /// <summary>The offsets by which one variable can move from a point, and stay feasible.</summary>
    public Chord ChordAlong(double[] point, int variable) => Set.ChordThrough(point, Directions[variable]);

    /// <summary>A copy of a point, with one variable moved.</summary>
    public double[] Shifted(double[] point, int variable, double offset)
    {
        double[] shifted = [.. point];
        VectorMath.AddMultiple(shifted, Directions[variable], offset);
        return shifted;
    }

    /// <summary>One of an endless sequence of independent points, each uniform over the region.</summary>
    public double[] Draw(ulong key, long index) =>
        new UniformPointGenerator(this, new RandomStreams(key, 0, index).Own(0)).Draw();

    private static LinearConstraint InUnitBox(LinearConstraint constraint, DecisionVariable[] variables)
    {
        double[] weights = [.. variables.Select((variable, i) => constraint.Weights[i] * variable.Range)];
        double[] origin = [.. variables.Select(variable => variable.Min)];
        double limit = -constraint.Excess(origin);

        double length = VectorMath.Length(weights);
        double[] normal = [.. weights.Select(weight => weight / length)];
        return new LinearConstraint(normal, limit / length, constraint.IsEquality);
    }

    // What is left of a vector when its parts along some orthonormal ones are taken out.
    private static double[] Orthogonalised(double[] vector, List<double[]> normals)
    {
        const double RoundingError = 1e-13;
        double[] rest = [.. vector];
        foreach (double[] normal in normals)
            VectorMath.AddMultiple(rest, normal, -VectorMath.Dot(rest, normal));
        return [.. rest.Select(part => Math.Abs(part) < RoundingError ? 0 : part)];
    }

    // Gram-Schmidt. An equality that follows from the earlier ones leaves nothing, and is passed over.
    private double[][] AxesWithinEqualities()
    {
        const double NegligibleLength = 1e-9;
        List<double[]> normals = [];
        foreach (var equality in Set.Constraints.Where(constraint => constraint.IsEquality))
        {
            double[] normal = Orthogonalised(equality.Weights, normals);
            double length = VectorMath.Length(normal);
            if (length > NegligibleLength)
                normals.Add([.. normal.Select(weight => weight / length)]);
        }

        return [.. Variables.Select((_, axis) => Orthogonalised(VectorMath.UnitVector(Dimension, axis), normals))];
    }

    // Each constraint gives its own number to its variables, and to every group that one of them is in.
    private int[] FindGroups()
    {
        int[] groupOf = [.. Enumerable.Repeat(NoGroup, Dimension)];
        foreach (var (number, constraint) in Set.Constraints.Index())
        {
            var joined = groupOf.Where((group, i) => group != NoGroup && constraint.Weights[i] != 0).ToHashSet();
            for (int i = 0; i < Dimension; i++)
            {
                if (constraint.Weights[i] != 0 || joined.Contains(groupOf[i]))
                    groupOf[i] = number;
            }
        }

        return groupOf;
    }
}
