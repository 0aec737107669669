using System.Globalization;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Records;
using WaterSim.Hydrology.Records.Reading;
using WaterSim.Hydrology.Units;
using WaterSim.Studies.Documents;

namespace WaterSim.Studies.Inflows;

/// <summary>What the keys of <see cref="InflowsForms.Reading"/> ask of a record.</summary>
internal sealed class RecordRequest(Section keys)
{
    public ReadOptions Options { get; } = new()
    {
        Encoding = keys["encoding"]?.Text(),
        Sheet = keys["sheet"]?.Text(),
        DecimalMark = keys["decimal"]?.Choice("point", "comma") switch { "point" => '.', "comma" => ',', _ => null },
        DateOrder = keys["date_order"]?.Choice<DateOrder>(InflowsForms.DateOrders),
        FirstYear = (int?)keys["first_year"]?.Integer(1, 9999),
        YearLabelsStart = keys["year_label"]?.Choice("end", "start") == "start",
        Missing = [.. keys["missing"]?.OneOrMore().Select(code => code.Text()).OfType<string>() ?? []],
        Unit = keys["unit"]?.Unit(),
    };

    public Selection Selection { get; } = new()
    {
        From = keys["from"]?.Days()?.First,
        Until = keys["until"]?.Days()?.Last,
        YearStart = (int)(keys["year_start"]?.Integer(1, 12) ?? 1),
        Fill = keys["fill"]?.Choice<FillMethod>(Gaps.MethodNames),
    };

    /// <summary>Every column of one file, or of several laid side by side.</summary>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public FlowRecord Read(Field files, StudyFiles source)
    {
        bool areNamed = files.Node is Mapping;
        List<(string Name, FlowRecord Record)> records = [];
        foreach (var file in areNamed ? files.Entries() : files.OneOrMore())
        {
            if (file.Text() is { } path)
                records.Add((areNamed ? file.Name : Path.GetFileNameWithoutExtension(path), RecordReader.Read(path, source.Read(path, file.Where), Options)));
        }

        return records.Count == 0 ? throw new InputException(files.Where, "\"record\" names no file.", "Give the file of observed flows.")
            : records.Count == 1 && !areNamed ? records[0].Record
            : Joining.Join(records, areNamed, files.Where);
    }

    /// <summary>The columns that were named, or else those that <paramref name="isWanted"/>, or else the flows.</summary>
    /// <exception cref="InputException">A name is no column's.</exception>
    public FlowRecord Choose(FlowRecord record, Func<Column, bool>? isWanted = null)
    {
        Column Named(Field site) => record.Columns.FirstOrDefault(column => column.Name == site.Text())
            ?? throw new InputException(site.Where, $"The record has no column \"{site.Text()}\".", Spelling.Advise(site.Text() ?? "", record.Columns.Select(c => c.Name), "columns"));

        IEnumerable<Column>[] choices =
        [
            keys["sites"]?.OneOrMore().Select(Named).Distinct() ?? [],
            record.Columns.Where(isWanted ?? (_ => false)),
            record.Columns.Where(column => column.Kind == ColumnKind.Flow),
            record.Columns,
        ];
        return record with { Columns = [.. choices.First(columns => columns.Any())] };
    }
}

/// <summary>Readings of a field that flows need.</summary>
internal static class FlowFields
{
    /// <param name="names">In the order of the enumeration.</param>
    public static T? Choice<T>(this Field field, IReadOnlyList<string> names)
        where T : struct, Enum => field.Choice(names) is { } word ? Enum.GetValues<T>()[names.ToList().IndexOf(word)] : null;

    /// <summary>A list, or one value that stands for a list of one.</summary>
    public static IReadOnlyList<Field> OneOrMore(this Field field) => field.Node is Scalar { IsNull: false } ? [field] : field.List();

    public static FlowUnit? Unit(this Field field)
    {
        string? text = field.Text();
        var unit = text is null ? null : FlowUnit.Parse(text);
        if (text is not null && unit is null)
            field.Error($"\"{text}\" is not a known unit of flow.", FlowUnit.Advice);
        return unit;
    }

    /// <summary>The first and last day of a year, a month or a day.</summary>
    public static (DateOnly First, DateOnly Last)? Days(this Field field)
    {
        if (field.Text() is not { } text)
            return null;
        if (!DateOnly.TryParseExact(text.PadLeft(4, '0'), ["yyyy-M-d", "yyyy-M", "yyyy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var first))
        {
            field.Error($"\"{text}\" is not a date.", "Write a year, a month or a day, as 1950, 1950-10 or 1950-10-01.");
            return null;
        }

        return (first, text.Count('-') switch
        {
            0 => new DateOnly(first.Year, 12, 31),
            1 => new DateOnly(first.Year, first.Month, StepCalendar.DaysIn(first.Year, first.Month)),
            _ => first,
        });
    }
}
