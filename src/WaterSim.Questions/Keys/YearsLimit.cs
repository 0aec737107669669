using WaterSim.Documents.Fields;

namespace WaterSim.Questions.Keys;

/// <summary>The work limit of the questions that count in years.</summary>
internal static class YearsLimit
{
    private const long Default = 1_000_000_000,
        Highest = 1_000_000_000_000;

    public static KeySchema Key { get; } =
        new("max_years", Schema.Integer, "The work limit for one alternative; a billion years by default.");

    public static long Read(Section question, long least) =>
        question[Key.Name]?.Integer(least, Highest) ?? Math.Max(Default, least);
}
