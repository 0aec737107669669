namespace WaterSim.Tests;

/// <summary>Finds the files that tests read.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>A file under <c>tests/data</c>: our studies and independently computed reference values.</summary>
    public static string Data(string path) => Path.Combine(Root, "tests", "data", path);

    /// <summary>Other people's data, read in place beside the checkout. Skips the test where it is absent.</summary>
    public static string Shared(string path)
    {
        string full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Assert.SkipUnless(Path.Exists(full), $"../shared/{path} is not beside this checkout.");
        return full;
    }

    /// <summary>The rows of a plain CSV file under <c>tests/data/reference</c>, by column name.</summary>
    public static IEnumerable<Dictionary<string, string>> Reference(string name)
    {
        string[][] rows = [.. File.ReadLines(Data(Path.Combine("reference", name))).Select(line => line.Split(','))];
        return rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary());
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "WaterSim.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("Tests run inside the checkout.");
        return folder.FullName;
    }
}
