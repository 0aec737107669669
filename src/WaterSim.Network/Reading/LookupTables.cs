using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads the tables that are looked up by straight lines.</summary>
internal static class LookupTables
{
    private const int MaxRows = 1_000;

    /// <summary>A list of values that must not fall. Null if it is absent or wrong.</summary>
    public static Term[]? ReadColumn(TermReader numbers, Field? field, Quantity quantity, bool allowsRepeats) =>
        field is null ? null : ReadCells(numbers, field, field.List(), quantity, allowsRepeats);

    /// <summary>A rule written as <c>{by: x, table: [[x, y], ...]}</c>.</summary>
    public static Term? ReadRule(TermReader numbers, Field field)
    {
        var keys = field.Section(NetworkSchemas.TableRule, $"rule \"{field.Name}\"");
        var x = numbers.Read(keys["by"], Quantity.Any);
        if (keys["table"] is not { } table || ReadPairs(table) is not { } rows)
            return null;

        var xs = ReadCells(numbers, table, [.. rows.Select(row => row.X)], Quantity.Any, allowsRepeats: true);
        Term[] ys = [.. rows.Select(row => numbers.Read(row.Y, Quantity.Any) ?? 0)];
        return x is null || xs is null ? null : Term.Interpolate(x, xs, ys);
    }

    private static List<(Field X, Field Y)>? ReadPairs(Field table)
    {
        var rows = table.List();
        List<(Field, Field)> pairs = [];
        foreach (var row in rows)
        {
            if (row.List() is [var x, var y])
                pairs.Add((x, y));
            else
                row.Error("A row of the table must hold two values.", "Write it as [x, y].");
        }

        return pairs.Count == rows.Count ? pairs : null;
    }

    private static Term[]? ReadCells(
        TermReader numbers,
        Field list,
        IReadOnlyList<Field> cells,
        Quantity quantity,
        bool allowsRepeats
    )
    {
        if (cells.Count is < 2 or > MaxRows)
        {
            // What is no list has been reported as that.
            if (list.Node is Sequence)
                list.Error(
                    $"\"{list.Name}\" has {Figures.Count(cells.Count, "row")}.",
                    $"Give from 2 to {MaxRows:N0}."
                );
            return null;
        }

        Term[] values = [.. cells.Select(cell => numbers.Read(cell, quantity)).OfType<Term>()];
        if (values.Length < cells.Count)
            return null;

        for (int i = 1; i < values.Length; i++)
        {
            var cell = cells[i];
            var value = values[i];
            var previous = values[i - 1];
            numbers.Require(
                new Requirement(value, previous, Term.Unlimited, violation => DoesNotRise(cell, violation))
            );
            if (!allowsRepeats && value.Value == previous.Value)
                numbers.Diagnostics.Add(
                    DoesNotRise(cell, new RequirementViolation(value.Value, previous.Value, 0, ""))
                );
        }

        return values;
    }

    private static Diagnostic DoesNotRise(Field cell, RequirementViolation violation) =>
        Diagnostic.Error(
            cell.Where,
            $"\"{cell.Name}\" does not rise: {violation.Value:G6} follows {violation.Low:G6}{violation.When}.",
            "List the rows from the lowest up, each once."
        );
}
