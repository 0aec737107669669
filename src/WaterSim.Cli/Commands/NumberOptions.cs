using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using WaterSim.Questions.Keys;

namespace WaterSim.Cli.Commands;

/// <summary>Options that take numbers within a range.</summary>
internal static class NumberOptions
{
    /// <summary>Null if the option is not given.</summary>
    /// <param name="range">Completes "it must be ...".</param>
    public static Option<double?> Number(string name, string description, Func<double, bool> isValid, string range) =>
        new(name)
        {
            Description = description,
            HelpName = "X",
            CustomParser = result => Parse(result, result.Tokens[0].Value, name, isValid, range),
        };

    /// <summary>Numbers separated by commas; empty if the option is not given.</summary>
    public static Option<double[]> List(string name, string description, Func<double, bool> isValid, string range) =>
        new(name)
        {
            Description = description,
            HelpName = "X,Y",
            CustomParser = result =>
                [
                    .. result
                        .Tokens.SelectMany(token => token.Value.Split(','))
                        .Select(text => Parse(result, text, name, isValid, range) ?? 0),
                ],
        };

    public static Option<double?> Positive(string name, string description) =>
        Number(name, description, value => value > 0, "a number above 0");

    public static Option<double?> Probability(string name, string description) =>
        Number(
            name,
            description,
            value => value is > 0 and <= RequirementKeys.MaxProbability,
            "above 0 and at most 0.999999, such as 0.95"
        );

    public static Option<T> Needed<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    private static double? Parse(
        ArgumentResult result,
        string text,
        string name,
        Func<double, bool> isValid,
        string range
    )
    {
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            && isValid(value)
        )
            return value;
        result.AddError($"{name} is \"{text}\", but must be {range}.");
        return null;
    }
}
