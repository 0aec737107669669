using System.Text.Json.Serialization;
using WaterSim.Core.Random;

namespace WaterSim.Experiments.Regions;

/// <summary>A parameter that is free between two bounds.</summary>
/// <param name="Parameter">Its position among the model's parameters.</param>
internal sealed record DecisionVariable(int Parameter, double Min, double Max);

/// <summary>
/// The feasible set of a search. Procedures work on points of the unit box, one coordinate to a variable,
/// so that their steps mean the same whatever the parameters' units.
/// </summary>
/// <param name="Fixed">Every parameter's value, for those that are not variables.</param>
/// <param name="Start">A feasible point.</param>
internal sealed record FeasibleRegion(double[] Fixed, DecisionVariable[] Variables, Polytope Set, double[] Start)
{
    private double[][]? directions;
    private int[]? groups;

    [JsonIgnore]
    public int Size => Variables.Length;

    /// <summary>
    /// Each coordinate's axis, less its part across the equalities, so that a move along it keeps them.
    /// </summary>
    [JsonIgnore]
    public double[][] Directions => directions ??= AxesWithinEqualities();

    /// <summary>
    /// For each variable, a number shared by all that constraints tie it to; -1 if it has only bounds.
    /// </summary>
    [JsonIgnore]
    public int[] Groups => groups ??= TiedGroups();

    /// <summary>The unit box, cut by constraints that are written in the variables' own units.</summary>
    public static Polytope UnitSet(DecisionVariable[] variables, IEnumerable<LinearConstraint> constraints) =>
        new(
            new double[variables.Length],
            [.. variables.Select(_ => 1.0)],
            [
                .. constraints.Select(constraint =>
                {
                    double[] weights =
                    [
                        .. variables.Select((variable, i) => constraint.Weights[i] * (variable.Max - variable.Min)),
                    ];
                    double length = Math.Sqrt(weights.Sum(weight => weight * weight)),
                        limit = -constraint.Excess([.. variables.Select(variable => variable.Min)]);
                    return new LinearConstraint(
                        [.. weights.Select(weight => weight / length)],
                        limit / length,
                        constraint.IsEquality
                    );
                }),
            ]
        );

    public double[] Parameters(ReadOnlySpan<double> point)
    {
        double[] parameters = [.. Fixed];
        Write(point, parameters);
        return parameters;
    }

    /// <summary>
    /// Sets the variables' values among <paramref name="parameters"/>. Rounding never takes one past its bounds.
    /// </summary>
    public void Write(ReadOnlySpan<double> point, Span<double> parameters)
    {
        for (int i = 0; i < Variables.Length; i++)
        {
            var (parameter, min, max) = Variables[i];
            double value = min + (point[i] * (max - min));
            parameters[parameter] =
                value < min ? min
                : value > max ? max
                : value;
        }
    }

    /// <summary>
    /// A point drawn uniformly: exactly by rejection where that is quick, and otherwise by a long hit-and-run walk.
    /// </summary>
    public double[] Draw(ulong key, long index)
    {
        const int Tries = 64,
            StepsPerVariable = 40;
        var stream = new RandomStreams(key, 0, index).Own(0);
        var point = new double[Size];
        long position = 0;
        for (
            int i = Set.Constraints.Any(constraint => constraint.IsEquality) ? Tries : 0;
            i < Tries;
            i++, position += Size
        )
        {
            stream.Uniform(position, point);
            if (Set.Contains(point, slack: 0))
                return point;
        }

        // Starting from the middle of several corners keeps the walk out of any one of them.
        var (draws, direction) = (new double[Size], new double[Size]);
        Array.Clear(point);
        for (int i = 0; i < Tries; i++, position += Size)
        {
            stream.Uniform(position, draws);
            Set.Project(draws);
            Add(point, draws, 1.0 / Tries);
        }

        for (int step = 0; step < StepsPerVariable * Size; step++, position += Size + 1)
        {
            stream.Normal(position, draws);
            Array.Clear(direction);
            for (int k = 0; k < Size; k++)
                Add(direction, Directions[k], draws[k]);
            var (back, on) = Set.Chord(point, direction);
            Add(point, direction, back + ((on - back) * stream.Uniform(position + Size)));
        }

        return point;
    }

    /// <summary>Adds a multiple of a direction to a point.</summary>
    public static void Add(Span<double> point, ReadOnlySpan<double> direction, double multiple)
    {
        for (int i = 0; i < point.Length; i++)
            point[i] += multiple * direction[i];
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private int[] TiedGroups()
    {
        int[] labels = [.. Variables.Select(_ => -1)];
        foreach (var (c, constraint) in Set.Constraints.Index())
        {
            var joined = labels.Where((label, i) => label >= 0 && constraint.Weights[i] != 0).ToHashSet();
            labels = [.. labels.Select((label, i) => constraint.Weights[i] != 0 || joined.Contains(label) ? c : label)];
        }

        return labels;
    }

    private double[][] AxesWithinEqualities()
    {
        const double Negligible = 1e-9;
        List<double[]> normals = [];
        foreach (var equality in Set.Constraints.Where(constraint => constraint.IsEquality))
        {
            double[] normal = Without([.. equality.Weights]);
            if (Math.Sqrt(Dot(normal, normal)) is > Negligible and var length)
                normals.Add([.. normal.Select(weight => weight / length)]);
        }

        return [.. Variables.Select((_, k) => Without([.. Variables.Select((_, i) => i == k ? 1.0 : 0)]))];

        double[] Without(double[] vector)
        {
            foreach (double[] normal in normals)
                Add(vector, normal, -Dot(vector, normal));
            return [.. vector.Select(part => Math.Abs(part) < 1e-13 ? 0 : part)];
        }
    }
}
