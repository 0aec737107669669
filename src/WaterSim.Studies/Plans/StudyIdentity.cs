using System.Security.Cryptography;
using System.Text;
using WaterSim.Documents.Parsing;

namespace WaterSim.Studies.Plans;

/// <summary>Hashes what decides a study's result, so that a changed study never resumes another's state.</summary>
internal static class StudyIdentity
{
    public const int Length = 16;

    public static string Of(DocumentNode study, ulong seed, IReadOnlyDictionary<string, byte[]> files)
    {
        var text = new StringBuilder($"{Release.Version} {seed} ");

        // The seed counts the same whether it came from the file, the option or the default.
        Append(
            text,
            study is Mapping top
                ? top with
                {
                    Entries = [.. top.Entries.Where(entry => entry.Key.Text != "seed")],
                }
                : study
        );
        foreach (var (name, content) in files.OrderBy(file => file.Key, StringComparer.Ordinal))
            text.Append($"{name.Length}:{name}").Append(Convert.ToHexString(SHA256.HashData(content)));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())))[..Length];
    }

    private static void Append(StringBuilder text, DocumentNode node)
    {
        if (node is Scalar scalar)
        {
            text.Append(scalar.Text.Length).Append(':').Append(scalar.Text);
            return;
        }

        text.Append(node is Sequence ? '[' : '{');
        foreach (
            var part in node is Sequence sequence
                ? sequence.Items
                : ((Mapping)node).Entries.SelectMany(entry => new[] { entry.Key, entry.Value })
        )
            Append(text, part);
        text.Append(')');
    }
}
