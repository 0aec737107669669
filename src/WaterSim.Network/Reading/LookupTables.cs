using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads the tables that are looked up by straight lines.</summary>
internal static class LookupTables
{
    private const int MaxRows = 1_000;

    internal enum Rise
    {
        Weakly,
        Strictly,
    }

    public static Term[]? Column(FormulaScope scope, Field? field, Quantity quantity, Rise rise) =>
        field is null ? null : Column(scope, field, field.List(), quantity, rise);

    /// <summary>A rule written as <c>{by: x, table: [[x, y], ...]}</c>.</summary>
    public static Term? Rule(FormulaScope scope, Field field)
    {
        var keys = field.Section(NetworkSchemas.TableRule, $"rule \"{field.Name}\"");
        var x = scope.Read(keys["by"], Quantity.Any);
        if (keys["table"] is not { } table)
            return null;

        var rows = table.List().Select(row => (Row: row, Cells: row.List())).ToList();
        foreach (var (row, _) in rows.Where(row => row.Cells.Count != 2))
            row.Error("A row of the table must hold two values.", "Write it as [x, y].");
        if (rows.Exists(row => row.Cells.Count != 2))
            return null;

        var xs = Column(scope, table, [.. rows.Select(row => row.Cells[0])], Quantity.Any, Rise.Weakly);
        Term[] ys = [.. rows.Select(row => scope.Read(row.Cells[1], Quantity.Any) ?? 0)];
        return x is null || xs is null ? null : Term.Interpolate(x, xs, ys);
    }

    private static Term[]? Column(
        FormulaScope scope,
        Field field,
        IReadOnlyList<Field> cells,
        Quantity quantity,
        Rise rise
    )
    {
        if (cells.Count is < 2 or > MaxRows)
        {
            if (field.Node is Sequence)
                field.Error(
                    $"\"{field.Name}\" has {Figures.Count(cells.Count, "row")}.",
                    $"Give from 2 to {MaxRows:N0}."
                );
            return null;
        }

        var values = cells.Select(cell => scope.Read(cell, quantity)).ToList();
        if (values.Contains(null))
            return null;
        for (int i = 1; i < values.Count; i++)
        {
            var cell = cells[i];
            Term previous = values[i - 1]!,
                value = values[i]!;
            scope.Require(value, previous, Term.Unlimited, breach => DoesNotRise(cell, breach));
            if (rise == Rise.Strictly && value.Value == previous.Value)
                scope.Diagnostics.Add(DoesNotRise(cell, new RequirementViolation(value.Value, previous.Value, 0, "")));
        }

        return [.. values.OfType<Term>()];
    }

    private static Diagnostic DoesNotRise(Field cell, RequirementViolation breach) =>
        Diagnostic.Error(
            cell.Where,
            $"\"{cell.Name}\" does not rise: {breach.Value:G6} follows {breach.Low:G6}{breach.When}.",
            "List the rows from the lowest up, each once."
        );
}
