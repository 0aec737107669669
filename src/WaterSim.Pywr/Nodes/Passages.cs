using WaterSim.Documents.Parsing;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Nodes;

/// <summary>
/// Each node's <see cref="Passage"/>. It is made when first needed: for the node's own keys, or for a licence or
/// parameter that watches its flow.
/// </summary>
internal sealed class Passages(ConversionContext context)
{
    private readonly Dictionary<string, Passage> passages = [];

    /// <summary>Those made so far, by node.</summary>
    public IReadOnlyDictionary<string, Passage> All => passages;

    /// <summary>
    /// Whether a river gauge can be one link with a penalty on its minimum flow, which reads best. It can if its first
    /// water is sure to be the cheaper.
    /// </summary>
    public static bool IsPenalisedMinimum(PywrItem gauge)
    {
        return PlainCost("mrf_cost") <= PlainCost("cost");

        double? PlainCost(string key) =>
            gauge[key]?.Node switch
            {
                null => 0,
                Scalar { IsQuoted: false } number => PywrItem.ParseNumber(number.Text),
                _ => null,
            };
    }

    public Passage Of(string node)
    {
        if (passages.TryGetValue(node, out var known))
            return known;

        int count = LinkCount(context.Document.Nodes[node]);
        List<PassageLink> links = [];
        for (int i = 1; i <= count; i++)
        {
            string name = context.Draft.NewElementName(count == 1 ? $"through_{node}" : $"through_{node}_{i}");
            links.Add(new PassageLink(name, new ElementKeys()));
        }

        passages[node] = new Passage(links);
        return passages[node];
    }

    private static int LinkCount(PywrItem node) =>
        node.Type switch
        {
            "piecewiselink" => Math.Max(1, (node["costs"] ?? node.Need("cost")).List().Count),
            "rivergauge" => IsPenalisedMinimum(node) ? 1 : 2,
            "storage" or "reservoir" or "aggregated" or "aggregatedstorage" or "annualvirtualstorage" =>
                throw node.Refusal(
                    "a licence or parameter watches its flow, and it is not a node that water passes through",
                    "Watch a link beside it."
                ),
            _ => 1,
        };
}
