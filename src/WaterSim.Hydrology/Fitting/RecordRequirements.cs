using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>What a record must offer before a model is fitted to it.</summary>
internal static class RecordRequirements
{
    private const int MinValues = 10;
    private const int MinValuesPerSeason = 3;
    private const int MinValuesPerParameter = 3;

    /// <exception cref="InputException">The record cannot support a model of this order.</exception>
    public static void Check(FlowRecord record, ArmaOrder order, Location where)
    {
        if (record.Columns.Count > FlowModel.MaxSites)
        {
            throw new InputException(
                where,
                $"The record has {record.Columns.Count:N0} sites, and a model may have {FlowModel.MaxSites}.",
                "Choose the sites to fit."
            );
        }

        if (order.IsSeasonal && record.Step is TimeStep.Year or TimeStep.Day)
        {
            throw new InputException(
                where,
                $"Seasonal terms are for monthly and weekly flows, and these are {record.Step.Adjective()}.",
                "Leave the seasonal order out, or use a step of a month."
            );
        }

        int needed = ValuesNeeded(order, record.Step);
        int[] seasons = record.Calendar.Seasons(0, record.Length);
        foreach (var column in record.Columns)
        {
            if (Shortfall(column.Values, seasons, record.Step, needed) is not { } shortfall)
                continue;
            throw new InputException(
                where,
                $"\"{column.Name}\" is too short to fit: it {shortfall}.",
                "Use a longer record or \"fill\" its gaps, replay it as \"historical\", or state a model."
            );
        }
    }

    private static int ValuesNeeded(ArmaOrder order, TimeStep step)
    {
        // The mean and the variance are parameters too.
        int parameters = order.CoefficientCount + 2;
        int yearsLost = order.SeasonalD + Math.Max(order.SeasonalP, order.SeasonalQ);
        int stepsLost = order.D + (yearsLost * step.Seasons());
        return Math.Max(MinValues, MinValuesPerParameter * parameters) + stepsLost;
    }

    // What the values lack, to follow "it"; null if they are enough.
    private static string? Shortfall(double[] values, int[] seasons, TimeStep step, int needed)
    {
        int[] countBySeason = new int[step.Seasons()];
        for (int t = 0; t < values.Length; t++)
            countBySeason[seasons[t]] += double.IsNaN(values[t]) ? 0 : 1;

        int count = countBySeason.Sum();
        if (count < needed)
            return $"has {Figures.Count(count, "value")}, and this model needs {needed}";
        if (countBySeason.Min() < MinValuesPerSeason)
            return $"has fewer than {MinValuesPerSeason} values for some {step.Name()} of the year";
        return null;
    }
}
