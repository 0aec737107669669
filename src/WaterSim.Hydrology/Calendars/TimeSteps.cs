using System.Diagnostics;

namespace WaterSim.Hydrology.Calendars;

/// <summary>The name of each <see cref="TimeStep"/>, and how many of it a year has.</summary>
internal static class TimeSteps
{
    public const double DaysPerYear = 365.2425;

    /// <summary>The words for the steps, in the order of <see cref="TimeStep"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["year", "month", "week", "day"];

    public static string Name(this TimeStep step) => Names[(int)step];

    public static string Adjective(this TimeStep step) =>
        step switch
        {
            TimeStep.Year => "annual",
            TimeStep.Month => "monthly",
            TimeStep.Week => "weekly",
            TimeStep.Day => "daily",
            _ => throw new UnreachableException(),
        };

    /// <summary>Steps in an average year.</summary>
    public static double PerYear(this TimeStep step) => step == TimeStep.Day ? DaysPerYear : step.Seasons();

    /// <summary>
    /// How many values <see cref="StepDate.Season"/> takes. 29 February shares the season of the day before.
    /// </summary>
    public static int Seasons(this TimeStep step) =>
        step switch
        {
            TimeStep.Year => 1,
            TimeStep.Month => 12,
            TimeStep.Week => 52,
            TimeStep.Day => 365,
            _ => throw new UnreachableException(),
        };
}
