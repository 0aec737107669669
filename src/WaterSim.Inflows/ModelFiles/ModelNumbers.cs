using System.Globalization;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Algebra;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>
/// Reads a flow model's numbers, lists and matrices. After a fault it gives something of the right shape, so that
/// checking goes on.
/// </summary>
/// <param name="evaluate">Gives the value of what is not a plain number.</param>
internal sealed class ModelNumbers(Func<Field, double?> evaluate)
{
    /// <summary>For a model with no parameters to depend on.</summary>
    public static ModelNumbers Plain { get; } = new(field => field.Number());

    /// <param name="requirement">Completes "it must be ...".</param>
    public double? One(Field? field, Func<double, bool>? isValid = null, string requirement = "a finite number")
    {
        if (field is null)
            return null;

        double? value =
            field.Node is Scalar scalar
            && double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
                ? plain
                : evaluate(field);
        if (value is not { } number || (double.IsFinite(number) && isValid?.Invoke(number) != false))
            return value;
        field.Error($"\"{field.Name}\" is {number:G6}, but must be {requirement}.", "Give a value in that range.");
        return null;
    }

    public double? Spread(Field? field) => One(field, value => value >= 0, "0 or more");

    /// <summary>Any number of values up to a limit; none if the key is absent.</summary>
    public double[] List(Field? field, int most = int.MaxValue)
    {
        double[] values = [.. field?.OneOrMore().Select(item => One(item) ?? 0) ?? []];
        if (values.Length <= most)
            return values;
        field!.Error($"\"{field.Name}\" has {values.Length} values, and may have {most}.", "Shorten it.");
        return [];
    }

    /// <summary>
    /// Exactly so many values, each read by <paramref name="read"/>; null if the key is absent or has another number of
    /// them.
    /// </summary>
    /// <param name="each">What there is one value for.</param>
    public static T[]? Exactly<T>(Field? field, int count, string each, Func<Field, T> read)
    {
        var items = field?.OneOrMore();
        if (items is null || items.Count == count)
            return items?.Select(read).ToArray();
        field!.Error($"\"{field.Name}\" has {items.Count} entries, and needs {count}.", $"Give one for each {each}.");
        return null;
    }

    /// <summary>A matrix of correlations, or one number for every pair.</summary>
    /// <param name="each">What there is a row for.</param>
    public double[][] Correlation(Field field, int size, string each)
    {
        double Entry(Field entry) => One(entry, value => Math.Abs(value) <= 1, "from -1 to 1") ?? 0;

        int errors = field.Diagnostics.ErrorCount;
        double common = field.Node is Scalar ? Entry(field) : 0;
        double[][]? matrix =
            field.Node is Scalar
                ? Matrices.Of(size, size, (i, j) => i == j ? 1 : common)
                : Exactly(field, size, each, row => Exactly(row, size, each, Entry) ?? []);
        if (matrix is null || field.Diagnostics.ErrorCount > errors)
            return Matrices.Identity(size);

        if (!Matrices.IsCovariance(matrix) || matrix.Where((row, i) => row[i] != 1).Any())
            field.Error(
                "These correlations contradict each other.",
                "The matrix must be symmetric and positive semi-definite, with 1 on its diagonal."
            );
        return matrix;
    }
}
