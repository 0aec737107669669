using System.Diagnostics;
using System.Numerics;
using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Models;

/// <summary>What is done to flows to make them more nearly normal.</summary>
internal enum TransformKind
{
    None,
    Log,
    BoxCox,
}

/// <summary>
/// Box and Cox's ((flow + shift)^lambda - 1) / lambda, its limit the logarithm, or nothing: Hipel and McLeod's
/// Eq. 9.6.1.
/// </summary>
/// <param name="Scale">What the shifted flow is divided by before its power is taken.</param>
internal sealed record Transform(TransformKind Kind, double Lambda = 0, double Shift = 0, double Scale = 1)
{
    // With a negative lambda the inverse has a pole, so flows stop at this multiple of the median.
    private const double MaxMultipleOfMedian = 100;

    /// <summary>In the order of <see cref="TransformKind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["none", "log", "box-cox"];

    /// <summary>To follow a model's name.</summary>
    public string TitleSuffix =>
        Kind switch
        {
            TransformKind.None => "",
            TransformKind.Log => " of logarithms",
            TransformKind.BoxCox => $" after Box-Cox (lambda {Lambda:0.##})",
            _ => throw new UnreachableException(),
        };

    private bool IsLog => Kind == TransformKind.Log || Lambda == 0;

    /// <summary>
    /// The same with a scale that suits some flows. Where their powers are far below 1, taking 1 from them would leave
    /// few of their digits.
    /// </summary>
    public Transform ScaledFor(double[] flows)
    {
        const double MinPowerUnscaled = 1e-3;

        if (Kind != TransformKind.BoxCox)
            return this;

        double meanLog = SeriesStatistics.Mean(Array.ConvertAll(flows, flow => PortableMath.Log(flow + Shift)));
        if (PortableMath.Exp(Lambda * meanLog) >= MinPowerUnscaled)
            return this;
        return this with { Scale = double.Parse($"1e{Math.Round(meanLog / PortableMath.Log(10))}") };
    }

    public double Apply(double flow)
    {
        if (Kind == TransformKind.None)
            return flow;

        double logarithm = LogarithmOf(flow);
        return IsLog ? logarithm : PortableMath.Expm1(Lambda * logarithm) / Lambda;
    }

    /// <summary>The logarithm of the slope, which makes likelihoods under different transforms comparable.</summary>
    public double LogSlope(double flow)
    {
        if (Kind == TransformKind.None)
            return 0;

        double power = IsLog ? 0 : Lambda;
        return ((power - 1) * LogarithmOf(flow)) - PortableMath.Log(Scale);
    }

    /// <summary>Turns transformed values into flows (Eq. 9.6.2), and returns how many were out of range.</summary>
    /// <param name="median">In transformed units.</param>
    public int Invert(Span<double> values, double median)
    {
        if (Kind == TransformKind.None)
            return 0;

        int outOfRange = 0;
        if (!IsLog)
        {
            outOfRange = ToPowers(values, median);
            PowersToLogarithms(values);
        }

        PortableMath.Exp(values);
        if (Shift != 0 || Scale != 1)
        {
            foreach (ref double value in values)
                value = (Scale * value) - Shift;
        }

        return outOfRange;
    }

    private double LogarithmOf(double flow) => PortableMath.Log((flow + Shift) / Scale);

    // Makes each value the flow's power less 1, and returns how many had to be raised to the least that this may be.
    private int ToPowers(Span<double> values, double median)
    {
        double least = -1;
        if (Lambda < 0)
        {
            double logOfPower = PortableMath.Log1p(Math.Max(-1, Lambda * median));
            least = PortableMath.Expm1(logOfPower + (Lambda * PortableMath.Log(MaxMultipleOfMedian)));
        }

        int outOfRange = 0;
        foreach (ref double value in values)
        {
            value *= Lambda;
            if (value < least)
            {
                value = least;
                outOfRange++;
            }
        }

        return outOfRange;
    }

    private void PowersToLogarithms(Span<double> values)
    {
        int width = Vector<double>.Count;
        int inVectors = values.Length - (values.Length % width);
        for (int i = 0; i < inVectors; i += width)
        {
            var logarithms = PortableMath.Log1p(new Vector<double>(values[i..])) / new Vector<double>(Lambda);
            logarithms.CopyTo(values[i..]);
        }

        for (int i = inVectors; i < values.Length; i++)
            values[i] = PortableMath.Log1p(values[i]) / Lambda;
    }
}
