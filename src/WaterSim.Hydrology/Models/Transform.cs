using System.Numerics;
using WaterSim.Core.Numerics;

namespace WaterSim.Hydrology.Models;

internal enum TransformKind
{
    None,
    Log,
    BoxCox,
}

/// <summary>Box and Cox's ((flow + shift)^lambda - 1) / lambda, its limit the logarithm, or nothing.</summary>
internal sealed record Transform(TransformKind Kind, double Lambda = 0, double Shift = 0)
{
    /// <summary>With a negative lambda the inverse has a pole, so flows stop at this multiple of the median.</summary>
    private const double Ceiling = 100;

    /// <summary>In the order of <see cref="TransformKind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["none", "log", "box-cox"];

    /// <summary>To follow a model's name.</summary>
    public string Phrase =>
        Kind switch
        {
            TransformKind.None => "",
            TransformKind.Log => " of logarithms",
            _ => $" after Box-Cox (lambda {Lambda:0.##})",
        };

    private bool IsLog => Kind == TransformKind.Log || Lambda == 0;

    public double Apply(double flow) =>
        Kind == TransformKind.None ? flow
        : IsLog ? PortableMath.Log(flow + Shift)
        : (PortableMath.Pow(flow + Shift, Lambda) - 1) / Lambda;

    /// <summary>The logarithm of the slope, which makes likelihoods under different transforms comparable.</summary>
    public double LogSlope(double flow) =>
        Kind == TransformKind.None ? 0 : ((IsLog ? 0 : Lambda) - 1) * PortableMath.Log(flow + Shift);

    /// <summary>Turns transformed values into flows, and returns how many were out of range.</summary>
    /// <param name="centre">The transformed median.</param>
    public int Invert(Span<double> values, double centre)
    {
        if (Kind == TransformKind.None)
            return 0;

        int outOfRange = IsLog ? 0 : ToLogarithms(values, centre);
        PortableMath.Exp(values);
        for (int i = 0; Shift != 0 && i < values.Length; i++)
            values[i] -= Shift;
        return outOfRange;
    }

    private int ToLogarithms(Span<double> values, double centre)
    {
        double least = Lambda > 0 ? 0 : ((Lambda * centre) + 1) * PortableMath.Pow(Ceiling, Lambda);
        int outOfRange = 0;
        foreach (ref double value in values)
        {
            value = (Lambda * value) + 1;
            if (value < least)
                (value, outOfRange) = (least, outOfRange + 1);
        }

        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
            (PortableMath.Log(new Vector<double>(values[i..])) / new Vector<double>(Lambda)).CopyTo(values[i..]);
        for (; i < values.Length; i++)
            values[i] = PortableMath.Log(values[i]) / Lambda;
        return outOfRange;
    }
}
