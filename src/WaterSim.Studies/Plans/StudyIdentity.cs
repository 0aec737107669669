using System.Security.Cryptography;
using System.Text;
using WaterSim.Documents.Parsing;

namespace WaterSim.Studies.Plans;

/// <summary>
/// A hash of what decides a study's result: its values, its files and the release, but not its comments or layout. So a
/// changed study never resumes another's state.
/// </summary>
/// <param name="Id">Under this release.</param>
/// <param name="EarlierIds">What the same study was called by each earlier release.</param>
internal sealed record StudyIdentity(string Id, IReadOnlyList<string> EarlierIds)
{
    public const int Length = 16;

    public static StudyIdentity Of(Mapping study, ulong seed, IReadOnlyDictionary<string, byte[]> files)
    {
        // The seed counts the same whether it came from the file, the option or the default.
        var content = new StringBuilder($"{seed} ");
        Append(content, study with { Entries = [.. study.Entries.Where(entry => entry.Key.Text != "seed")] });

        foreach (var (name, bytes) in files.OrderBy(file => file.Key, StringComparer.Ordinal))
            content.Append($"{name.Length}:{name}").Append(Convert.ToHexString(SHA256.HashData(bytes)));

        return new StudyIdentity(Under(Release.Version), [.. Release.Earlier.Select(Under)]);

        string Under(string release)
        {
            byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{release} {content}"));
            return Convert.ToHexStringLower(hash)[..Length];
        }
    }

    private static void Append(StringBuilder content, DocumentNode node)
    {
        switch (node)
        {
            case Scalar scalar:
                content.Append(scalar.Text.Length).Append(':').Append(scalar.Text);
                break;
            case Sequence sequence:
                AppendGroup(content, '[', sequence.Items);
                break;
            case Mapping mapping:
                AppendGroup(content, '{', mapping.Entries.SelectMany(entry => new[] { entry.Key, entry.Value }));
                break;
        }
    }

    private static void AppendGroup(StringBuilder content, char opening, IEnumerable<DocumentNode> parts)
    {
        content.Append(opening);
        foreach (var part in parts)
            Append(content, part);
        content.Append(')');
    }
}
