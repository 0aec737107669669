using WaterSim.Documents.Fields;
using WaterSim.Network.Basins;

namespace WaterSim.Network.Reading;

/// <summary>
/// Reads the licences of sources and links. A formula may use <c>NAME.licence</c>, so each is read when first needed.
/// </summary>
internal sealed class LicenceReader(TermReader terms)
{
    private const int AnyLeapYear = 2000;

    private readonly Dictionary<string, Licence> licences = [];

    public void Declare(string holder, Field? field)
    {
        if (field is null)
            return;

        terms.Scope.Define($"{holder}.licence", () =>
        {
            licences[holder] = ReadKeys(field.Section(NetworkSchemas.Licence));
            return licences[holder].Remaining;
        });
    }

    public Licence? Read(string holder, Field? field)
    {
        if (field is not null)
            terms.Scope.Resolve($"{holder}.licence", field);
        return licences.GetValueOrDefault(holder);
    }

    private Licence ReadKeys(Section keys)
    {
        int month = (int)(keys["reset_month"]?.Integer(1, 12) ?? 1);
        int day = (int)(keys["reset_day"]?.Integer(1, DateTime.DaysInMonth(AnyLeapYear, month)) ?? 1);
        var volume = terms.Read(keys["volume"], Quantity.Volume) ?? 0;
        var initial = terms.ReadInitial(keys["initial"], byDefault: volume, keys["volume"]);
        return Licence.Of(volume, initial, renews: terms.Clock.Anniversary(month, day));
    }
}
