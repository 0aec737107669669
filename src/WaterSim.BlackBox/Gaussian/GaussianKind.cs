using WaterSim.Core.Expressions;
using WaterSim.Documents.Fields;
using WaterSim.Studies.Models;

namespace WaterSim.BlackBox.Gaussian;

/// <summary><c>kind: gaussian</c>: normal annual values with a known mean.</summary>
internal sealed class GaussianKind : IModelKind
{
    private const long MaxYears = 1_000_000_000;

    public string Name => "gaussian";

    public ObjectSchema Keys =>
        new(
            new("mean", Schema.Formula, "The true mean of a year's value.", Required: true),
            new("sd", Schema.Formula, "The standard deviation of a year's value.", Required: true),
            new("years", Schema.Formula, "The years in one replication; 1 by default."),
            new("lag1", Schema.Formula, "The correlation of successive years, for a Markov process."),
            new("hurst", Schema.Formula, "The Hurst coefficient, for fractional Gaussian noise."),
            new(
                "cross_correlation",
                Schema.Formula,
                "The correlation of the alternatives' innovations under common random numbers; 0 by default."
            )
        );

    public ModelDefinition Read(Section model, ModelContext context)
    {
        if (model["lag1"] is not null && model["hurst"] is { } both)
        {
            both.Error(
                "The model has both \"lag1\" and \"hurst\".",
                "Keep one: \"lag1\" for short memory, \"hurst\" for long."
            );
        }

        // A formula that could not be read has been reported, and the model is then never built.
        var unread = new Constant(0).Compile(_ => 0);
        long years = context.Integer(model["years"], 1, MaxYears) ?? 1;
        var mean = context.Formula(model["mean"]) ?? unread;
        var deviation = context.Formula(model["sd"], sd => sd is >= 0 and <= 1e100, "from 0 to 1e100") ?? unread;
        var gaussian = new GaussianModel(years, mean, deviation)
        {
            Lag1 = context.Formula(model["lag1"], lag1 => Math.Abs(lag1) < 1, "above -1 and below 1"),
            Hurst = context.Formula(model["hurst"], hurst => hurst is > 0 and < 1, "above 0 and below 1"),
            CrossCorrelation = context.Formula(model["cross_correlation"], r => r is >= 0 and <= 1, "from 0 to 1"),
        };
        return new GaussianDefinition(gaussian);
    }
}
