using System.Runtime.InteropServices;
using System.Security.Cryptography;
using WaterSim.Core.Input;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// How much a silo does, and what it accepts. The embedded silo has no limits: it is the user's own machine.
/// </summary>
internal sealed record WorkerSettings(Catalogue Catalogue, int Threads)
{
    public TimeSpan CheckpointEvery { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Whether simulation has a lower priority than the machine's other work, such as Redis and clients.
    /// </summary>
    public bool GivesWay { get; init; }

    /// <summary>Model steps in one study.</summary>
    public double MaxSteps { get; init; } = double.PositiveInfinity;

    /// <summary>One study with its records.</summary>
    public long MaxBytes { get; init; } = long.MaxValue;

    /// <summary>Studies stored at once, finished or not.</summary>
    public int MaxStudies { get; init; } = int.MaxValue;

    public IReadOnlyDictionary<string, RegisteredModel> Registered { get; init; } =
        new Dictionary<string, RegisteredModel>();

    /// <summary>The release, and a hash of a sample of the arithmetic that replications use.</summary>
    public Lazy<string> Fingerprint { get; init; } =
        new(() =>
        {
            var values = new double[4096];
            new RandomStreams(Seeds.Derive(1, "fingerprint"), 0, 0).Stream(0).Normal(0, values);
            PortableMath.Exp(values);
            return $"{Release.Version}+{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())), 0, 4)}";
        });

    public void CheckSize(StudyBundle bundle)
    {
        long bytes =
            bundle.Text.Length
            + bundle.Files.Values.Sum(file => (long)file.Length)
            + bundle.Derived.Values.Sum(text => (long)text.Length);
        if (bytes > MaxBytes)
        {
            throw new InputException(
                new Location(bundle.FileName),
                $"The study and its records come to {bytes / 1048576.0:0.#} MB, and this cluster's limit is {MaxBytes >> 20} MB.",
                "Use a shorter record or a fitted model, or ask the operator to raise --max-study-mb."
            );
        }
    }
}
