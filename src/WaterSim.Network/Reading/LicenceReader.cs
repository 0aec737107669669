using WaterSim.Documents.Fields;
using WaterSim.Network.Basins;

namespace WaterSim.Network.Reading;

/// <summary>
/// Reads the licences of sources and links. A formula may use <c>NAME.licence</c>, so each is read when first needed.
/// </summary>
internal sealed class LicenceReader(TermReader numbers)
{
    private const int AnyLeapYear = 2000;

    private readonly Dictionary<string, Licence> licences = [];

    public void Declare(string holder, Field? field)
    {
        if (field is null)
            return;

        numbers.Scope.Define($"{holder}.licence", () =>
        {
            licences[holder] = ReadKeys(field.Section(NetworkSchemas.Licence));
            return licences[holder].Remaining;
        });
    }

    public Licence? Read(string holder, Field? field)
    {
        if (field is not null)
            numbers.Scope.Resolve($"{holder}.licence", field);
        return licences.GetValueOrDefault(holder);
    }

    private Licence ReadKeys(Section keys)
    {
        int month = (int)(keys["reset_month"]?.Integer(1, 12) ?? 1);
        int day = (int)(keys["reset_day"]?.Integer(1, DateTime.DaysInMonth(AnyLeapYear, month)) ?? 1);
        var volume = numbers.Read(keys["volume"], Quantity.Volume) ?? 0;
        var initial = numbers.ReadInitial(keys["initial"], byDefault: volume, keys["volume"]);
        return Licence.Of(volume, initial, renews: numbers.Clock.Anniversary(month, day));
    }
}
