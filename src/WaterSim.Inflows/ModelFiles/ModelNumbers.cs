using System.Globalization;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;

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

    /// <summary>
    /// Exactly so many values, each read by <paramref name="read"/>; null if the key is absent or has another number of
    /// them.
    /// </summary>
    /// <param name="each">What there is one value for.</param>
    public static T[]? Exactly<T>(Field? field, int count, string each, Func<Field, T> read)
    {
        if (field is null)
            return null;

        var items = field.OneOrMore();
        if (items.Count == count)
            return [.. items.Select(read)];
        field.Error($"\"{field.Name}\" has {items.Count} entries, and needs {count}.", $"Give one for each {each}.");
        return null;
    }

    /// <summary>As <see cref="Exactly"/>, with one value for each season.</summary>
    public static T[]? BySeason<T>(Field? field, TimeStep step, Func<Field, T> read) =>
        Exactly(field, step.Seasons(), $"{step.Name()} of the year", read);

    /// <summary>Null if the key is absent or faulty.</summary>
    /// <param name="requirement">Completes "it must be ...".</param>
    public double? Number(Field? field, Func<double, bool>? isValid = null, string requirement = "a finite number")
    {
        if (field is null || (PlainNumber(field) ?? evaluate(field)) is not { } number)
            return null;
        if (double.IsFinite(number) && (isValid is null || isValid(number)))
            return number;

        field.Error($"\"{field.Name}\" is {number:G6}, but must be {requirement}.", "Give a value in that range.");
        return null;
    }

    public double NumberOrZero(Field? field) => Number(field) ?? 0;

    /// <summary>0 if the key is absent or faulty.</summary>
    public double NonNegative(Field? field) => Number(field, value => value >= 0, "0 or more") ?? 0;

    /// <summary>Any number of values up to a limit; none if the key is absent.</summary>
    public double[] List(Field? field, int maxCount = int.MaxValue)
    {
        if (field is null)
            return [];

        double[] values = [.. field.OneOrMore().Select(NumberOrZero)];
        if (values.Length <= maxCount)
            return values;
        field.Error($"\"{field.Name}\" has {values.Length} values, and may have {maxCount}.", "Shorten it.");
        return [];
    }

    /// <summary>A matrix of correlations, or one number for every pair.</summary>
    /// <param name="each">What there is a row for.</param>
    public double[][] Correlation(Field field, int size, string each)
    {
        int errorsBefore = field.Diagnostics.ErrorCount;
        double[][]? matrix = CorrelationEntries(field, size, each);
        if (matrix is null || field.Diagnostics.ErrorCount > errorsBefore)
            return Matrices.Identity(size);

        bool hasUnitDiagonal = Enumerable.Range(0, size).All(i => matrix[i][i] == 1);
        if (!hasUnitDiagonal || !Matrices.IsCovariance(matrix))
        {
            field.Error(
                "These correlations contradict each other.",
                "The matrix must be symmetric and positive semi-definite, with 1 on its diagonal."
            );
        }

        return matrix;
    }

    // A fitted model has thousands of numbers, which need not go through the parser of formulas.
    private static double? PlainNumber(Field field)
    {
        if (field.Node is not Scalar scalar)
            return null;
        bool isPlain = double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isPlain ? value : null;
    }

    private double[][]? CorrelationEntries(Field field, int size, string each)
    {
        double Entry(Field entry) => Number(entry, value => Math.Abs(value) <= 1, "from -1 to 1") ?? 0;

        if (field.Node is not Scalar)
            return Exactly(field, size, each, row => Exactly(row, size, each, Entry) ?? []);

        double common = Entry(field);
        return Matrices.Of(size, size, (i, j) => i == j ? 1 : common);
    }
}
