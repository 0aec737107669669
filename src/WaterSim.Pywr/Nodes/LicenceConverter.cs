using WaterSim.Hydrology.Calendars;
using WaterSim.Pywr.Conversion;
using WaterSim.Pywr.Parameters;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Nodes;

/// <summary>Turns an AnnualVirtualStorage into a licence on the link that it limits.</summary>
internal sealed class LicenceConverter(ConversionContext context, ParameterConverter parameters)
{
    /// <summary>The node's keys, which are read here when every other node has been converted.</summary>
    public static readonly string[] Keys =
    [
        "nodes",
        "factors",
        "max_volume",
        "min_volume",
        "initial_volume",
        "initial_volume_pc",
        "reset_day",
        "reset_month",
        "reset_to_initial_volume",
        "cost",
    ];

    private PywrSteps Steps => context.Steps;

    public void Attach(string name, PywrItem licence)
    {
        var (link, factor) = parameters.Storages.LicensedLink(licence);
        var maxVolume = parameters.Storages.CapacityOf(name, licence);
        var minVolume = parameters.ValueOf(name, licence["min_volume"]) ?? 0;
        if (!parameters.IsConstant(maxVolume) || !parameters.IsConstant(minVolume) || HasCost(name, licence))
        {
            throw licence.Refusal(
                "its volumes vary, or it has a cost",
                "Make \"max_volume\" and \"min_volume\" constants, and put the cost on the node that it limits."
            );
        }

        if (link.Keys.Has("licence"))
        {
            throw licence.Refusal(
                "the node that it limits has another licence",
                "Put a link before that node, and license the link.",
                "nodes"
            );
        }

        // A month or a year is renewed as a whole, so the study's day is its first.
        var pywrReset = licence.ResetDay();
        var studyReset = Steps.Step == TimeStep.Day ? pywrReset : pywrReset with { Day = 1 };
        int[] renewals = PywrRenewals(pywrReset);
        if (!renewals.Except([0]).SequenceEqual(StudyRenewals(studyReset)))
        {
            throw licence.Refusal(
                "Pywr does not renew it in the first step that starts on or after its day",
                "Use steps of a number of days, such as 7 for \"W\"."
            );
        }

        var initial = parameters.Storages.InitialVolumeOf(licence, maxVolume);
        var renewed = licence.IsSet("reset_to_initial_volume") ? initial : maxVolume;
        bool startsRenewed = renewals.Contains(0) || initial == renewed;
        var keys = new ElementKeys()
            .With("volume", (renewed - minVolume) / factor)
            .With("initial", startsRenewed ? null : (initial - minVolume) / factor)
            .With("reset_month", studyReset.Month)
            .With("reset_day", studyReset.Day);
        link.Keys.With("licence", keys);
    }

    private bool HasCost(string name, PywrItem licence) =>
        parameters.ValueOf(name, licence["cost"]) is { Number: not 0 };

    /// <summary>Pywr renews in each calendar year's first step whose date has reached the day.</summary>
    private int[] PywrRenewals(AnnualDay reset)
    {
        var stepsFromReset = Enumerable
            .Range(0, Steps.Periods.Count)
            .Where(step => reset.HasComeBy(Steps.DateOf(step)));
        return [.. stepsFromReset.DistinctBy(step => Steps.DateOf(step).Year)];
    }

    /// <summary>A study renews in each step, but for the first, that starts in a new licence year.</summary>
    private IEnumerable<int> StudyRenewals(AnnualDay reset)
    {
        return Enumerable.Range(1, Steps.Periods.Count - 1).Where(step => LicenceYear(step) != LicenceYear(step - 1));

        int LicenceYear(int step)
        {
            var start = Steps.Periods[step].First;
            return reset.HasComeBy(start) ? start.Year + 1 : start.Year;
        }
    }
}
