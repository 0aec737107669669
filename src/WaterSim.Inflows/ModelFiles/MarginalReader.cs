using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Reads the link between one site's scores and its flows, in a stated flow model.</summary>
internal sealed class MarginalReader(Section keys, TimeStep step, ModelNumbers numbers)
{
    // The exponential of more than this is beyond any river in any unit.
    private const double MaxMeanOfLogarithms = 50;

    public TransformedMarginal Transformed()
    {
        var transform = ReadTransform();
        var meanField = keys["mean"];
        double mean = numbers.NumberOrZero(meanField);
        if (transform.Kind == TransformKind.Log && mean > MaxMeanOfLogarithms)
        {
            meanField?.Error(
                $"\"mean\" is {mean:G6}, but with \"transform: log\" it is the mean of the logarithms.",
                $"For flows of about {mean:G6}, write {Math.Log(mean):0.##}."
            );
        }

        double[]? shifts = ModelNumbers.BySeason(keys["seasonal_shift"], step, numbers.NumberOrZero);
        double[]? scales = ModelNumbers.BySeason(keys["seasonal_scale"], step, numbers.NonNegative);
        if (shifts is null && scales is null)
            return new TransformedMarginal(transform, mean, [], []);

        shifts ??= new double[step.Seasons()];
        scales ??= [.. Enumerable.Repeat(1.0, step.Seasons())];
        return new TransformedMarginal(transform, mean, shifts, scales);
    }

    public QuantileMarginal Quantiles()
    {
        double[][] quantiles = ModelNumbers.BySeason(keys["quantiles"], step, ReadQuantiles) ?? [];
        double[] dryShares = ModelNumbers.BySeason(keys["dry"], step, ReadShare) ?? new double[step.Seasons()];
        return new QuantileMarginal(quantiles, dryShares);
    }

    private Transform ReadTransform()
    {
        var kind = keys["transform"]?.Choice<TransformKind>(Transform.Names) ?? TransformKind.None;
        bool hasLambda = keys["lambda"] is not null;
        if (hasLambda != (kind == TransformKind.BoxCox))
        {
            var culprit = keys["lambda"] ?? keys["transform"];
            culprit?.Error("\"lambda\" and \"transform: box-cox\" go together.", "Give both, or neither.");
        }

        if (kind != TransformKind.BoxCox)
            keys["scale"]?.Error("\"scale\" goes with \"transform: box-cox\".", "Remove it.");

        double scale = numbers.Number(keys["scale"], value => value > 0, "above 0") ?? 1;
        return new Transform(kind, numbers.NumberOrZero(keys["lambda"]), numbers.NumberOrZero(keys["shift"]), scale);
    }

    private double[] ReadQuantiles(Field row)
    {
        const string Each = "score from -5 to 5, in quarters";
        double[] flows = ModelNumbers.Exactly(row, QuantileMarginal.Knots, Each, numbers.NumberOrZero) ?? [];
        if (!flows.SequenceEqual(flows.Order()))
            row.Error("These quantiles fall somewhere.", "Put them in rising order.");
        return flows;
    }

    private double ReadShare(Field field) => numbers.Number(field, share => share is >= 0 and <= 1, "from 0 to 1") ?? 0;
}
