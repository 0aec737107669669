using System.Xml.Linq;
using WaterSim.Core.Input;

namespace WaterSim.Network.Report;

/// <summary>Builds SVG elements, an attribute at a time.</summary>
internal static class SvgMarkup
{
    private static readonly XNamespace Namespace = "http://www.w3.org/2000/svg";

    public static XElement Tag(string name) => new(Namespace + name);

    /// <param name="value">Null leaves the attribute out.</param>
    public static XElement With(this XElement element, string attribute, object? value)
    {
        element.SetAttributeValue(attribute, value);
        return element;
    }

    // XML has no way to write most control characters, or the last two of the basic plane.
    public static XElement WithText(this XElement element, string text)
    {
        element.Add(string.Concat(Diagnostic.Printable(text).Where(c => c < '\uFFFE')));
        return element;
    }
}
