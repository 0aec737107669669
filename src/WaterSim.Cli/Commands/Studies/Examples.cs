using System.Text;
using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;

namespace WaterSim.Cli.Commands.Studies;

/// <summary>The folders of <c>examples/</c>, which are built into the tool.</summary>
internal static class Examples
{
    private const string Prefix = "examples/";

    public static IEnumerable<string> Names =>
        Resources().Select(resource => resource.Path.Split('/')[0]).Distinct().Order(StringComparer.Ordinal);

    public static string Title(string name) =>
        YamlReader.Parse(name, Encoding.UTF8.GetString(Files(name)[$"{name}.yaml"]), new Diagnostics()) is Mapping study
        && study["title"] is Scalar title
            ? title.Text
            : "";

    /// <summary>By path within the example.</summary>
    public static Dictionary<string, byte[]> Files(string name)
    {
        var files = Resources()
            .Where(resource => resource.Path.StartsWith($"{name}/", StringComparison.Ordinal))
            .ToDictionary(resource => resource.Path[(name.Length + 1)..], resource => Read(resource.Name));
        return files.Count > 0
            ? files
            : throw new InputException(
                null,
                $"There is no example \"{name}\".",
                Spelling.Advise(name, Names, "examples")
            );
    }

    private static IEnumerable<(string Name, string Path)> Resources() =>
        from name in typeof(Examples).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal)
        where name.StartsWith(Prefix, StringComparison.Ordinal)
        select (name, name[Prefix.Length..].Replace('\\', '/'));

    private static byte[] Read(string resource)
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
