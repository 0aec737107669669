using System.Runtime.InteropServices;
using System.Security.Cryptography;
using WaterSim.Core.Input;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// How much a silo does, and what it accepts. The embedded silo has no limits: it is the user's own machine.
/// </summary>
internal sealed record WorkerSettings(Catalogue Catalogue, int Threads)
{
    public const int MaxThreads = 1024;

    public TimeSpan CheckpointEvery { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long a job runs before it pauses: long enough to hide the cost of saving its runs, and short enough for
    /// other studies to get their turn.
    /// </summary>
    public TimeSpan JobSlice { get; init; } = TimeSpan.FromMilliseconds(150);

    /// <summary>The same for a block of a forecast, whose actors cost more to save.</summary>
    public TimeSpan ForecastSlice { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Whether simulation yields to the machine's other work, such as Redis and clients.</summary>
    public bool HasLowPriority { get; init; }

    /// <summary>Model steps in one study.</summary>
    public double MaxSteps { get; init; } = double.PositiveInfinity;

    /// <summary>One study with its records.</summary>
    public long MaxBytes { get; init; } = long.MaxValue;

    /// <summary>Studies stored at once, finished or not.</summary>
    public int MaxStudies { get; init; } = int.MaxValue;

    /// <summary>The programs and plugins that studies may run, by name.</summary>
    public IReadOnlyDictionary<string, RegisteredModel> Registered { get; init; } =
        new Dictionary<string, RegisteredModel>();

    /// <summary>The release, and a hash of a sample of the arithmetic that replications use.</summary>
    public Lazy<string> Fingerprint { get; init; } = new(TakeFingerprint);

    /// <exception cref="InputException">The study is past <see cref="MaxBytes"/>.</exception>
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
                $"The study and its records come to {(double)bytes / InputFile.Megabyte:0.#} MB, "
                    + $"and this cluster's limit is {MaxBytes / InputFile.Megabyte} MB.",
                "Use a shorter record or a fitted model, or ask the operator to raise --max-study-mb."
            );
        }
    }

    /// <exception cref="InputException">The study is past <see cref="MaxSteps"/>.</exception>
    public void CheckSteps(double steps)
    {
        if (steps > MaxSteps)
        {
            throw new InputException(
                null,
                $"The study needs at least {Figures.Number(steps)} model steps, "
                    + $"and this cluster's limit for one study is {Figures.Number(MaxSteps)}.",
                "Ask for less precision or fewer replications, or ask the operator to raise --max-steps."
            );
        }
    }

    private static string TakeFingerprint()
    {
        var values = new double[4096];
        new RandomStreams(Seeds.Derive(1, "fingerprint"), 0, 0).Stream(0).Normal(0, values);
        PortableMath.Exp(values);

        byte[] hash = SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan()));
        return $"{Release.Version}+{Convert.ToHexStringLower(hash, 0, 4)}";
    }
}
