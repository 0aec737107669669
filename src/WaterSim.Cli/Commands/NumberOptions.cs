using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using WaterSim.Questions.Keys;

namespace WaterSim.Cli.Commands;

/// <summary>Options that take numbers within a range. One that is not given is null, or an empty list.</summary>
internal static class NumberOptions
{
    public static Option<long?> Whole(string name, string description, long min, long max)
    {
        return new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = Parse,
        };

        long? Parse(ArgumentResult result)
        {
            string text = result.Tokens[0].Value;
            if (long.TryParse(text, out long value) && value >= min && value <= max)
                return value;

            result.AddError($"{name} is \"{text}\", but must be a whole number from {min:N0} to {max:N0}.");
            return null;
        }
    }

    /// <param name="range">Completes "it must be ...".</param>
    public static Option<double?> Number(string name, string description, Func<double, bool> isValid, string range)
    {
        var rule = new NumberRule(name, isValid, range);
        return new(name)
        {
            Description = description,
            HelpName = "X",
            CustomParser = result => rule.Parse(result.Tokens[0].Value, result),
        };
    }

    /// <summary>Numbers separated by commas.</summary>
    public static Option<double[]> List(string name, string description, Func<double, bool> isValid, string range)
    {
        var rule = new NumberRule(name, isValid, range);
        return new(name)
        {
            Description = description,
            HelpName = "X,Y",
            CustomParser = Parse,
        };

        double[] Parse(ArgumentResult result)
        {
            var texts = result.Tokens.SelectMany(token => token.Value.Split(','));
            return [.. texts.Select(text => rule.Parse(text, result) ?? 0)];
        }
    }

    public static Option<double?> Positive(string name, string description) =>
        Number(name, description, value => value > 0, "a number above 0");

    public static Option<double?> Probability(string name, string description) =>
        Number(
            name,
            description,
            value => value is > 0 and <= RequirementKeys.MaxProbability,
            "above 0 and at most 0.999999, such as 0.95"
        );

    public static Option<T> Required<T>(Option<T> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>The value of a <see cref="Required"/> option, which the parser has made sure is there.</summary>
    public static T GetRequiredNumber<T>(this ParseResult parsed, Option<T?> option)
        where T : struct =>
        parsed.GetValue(option) ?? throw new InvalidOperationException($"{option.Name} is optional.");

    private sealed record NumberRule(string Option, Func<double, bool> IsValid, string Range)
    {
        public double? Parse(string text, ArgumentResult result)
        {
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (isNumber && double.IsFinite(value) && IsValid(value))
                return value;

            result.AddError($"{Option} is \"{text}\", but must be {Range}.");
            return null;
        }
    }
}
