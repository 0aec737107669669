using System.Diagnostics;
using System.Numerics;
using WaterSim.Core.Numerics;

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
internal sealed record Transform(TransformKind Kind, double Lambda = 0, double Shift = 0)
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

    public double Apply(double flow)
    {
        if (Kind == TransformKind.None)
            return flow;
        return IsLog ? PortableMath.Log(flow + Shift) : (PortableMath.Pow(flow + Shift, Lambda) - 1) / Lambda;
    }

    /// <summary>The logarithm of the slope, which makes likelihoods under different transforms comparable.</summary>
    public double LogSlope(double flow)
    {
        if (Kind == TransformKind.None)
            return 0;

        double power = IsLog ? 0 : Lambda;
        return (power - 1) * PortableMath.Log(flow + Shift);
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
        if (Shift != 0)
        {
            foreach (ref double value in values)
                value -= Shift;
        }

        return outOfRange;
    }

    // Makes each value (flow + shift)^lambda, and returns how many had to be raised to the least that this may be.
    private int ToPowers(Span<double> values, double median)
    {
        double least = Lambda > 0 ? 0 : ((Lambda * median) + 1) * PortableMath.Pow(MaxMultipleOfMedian, Lambda);
        int outOfRange = 0;
        foreach (ref double value in values)
        {
            value = (Lambda * value) + 1;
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
            var logarithms = PortableMath.Log(new Vector<double>(values[i..])) / new Vector<double>(Lambda);
            logarithms.CopyTo(values[i..]);
        }

        for (int i = inVectors; i < values.Length; i++)
            values[i] = PortableMath.Log(values[i]) / Lambda;
    }
}
