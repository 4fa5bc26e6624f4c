using System.Globalization;
using System.Text;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Files;

/// <summary>
/// Reads the .tsf format of the Monash archive as a long table. After its header, a line has one series' attributes,
/// each followed by a colon, and then its values.
/// </summary>
internal sealed class TsfFile
{
    private const string Attribute = "@attribute";

    private readonly TextGrid _grid;
    private readonly List<string> _attributeTypes = [];
    private string _frequency = "";
    private int _series;

    private TsfFile(string source) => _grid = new TextGrid(source, hasKnownHeader: true) { Separator = ',' };

    public static bool IsOne(ReadOnlySpan<byte> bytes)
    {
        const int HeaderBytes = 1 << 16;
        string head = Encoding.UTF8.GetString(bytes[..Math.Min(bytes.Length, HeaderBytes)]).TrimStart('\uFEFF');
        foreach (ReadOnlySpan<char> line in head.AsSpan().EnumerateLines())
        {
            if (line.Trim() is not ([] or ['#', ..]))
                return line.Trim() is ['@', ..] && head.Contains(Attribute + " ", StringComparison.Ordinal);
        }

        return false;
    }

    public static Grid Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        var file = new TsfFile(source);
        using var text = new StreamReader(new MemoryStream(bytes));
        int number = 0;
        while (text.ReadLine()?.Trim() is { } line)
        {
            number++;
            if (line is ['@', ..])
                file.ReadHeader(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries), number);
            else if (line is not ([] or ['#', ..]))
                file.ReadSeries(line.Split(':'), number);
        }

        if (file._attributeTypes.Contains("date") && !file.HasDates)
        {
            readingNotes.Notes.Add(
                $"The frequency {ReadingNotes.Quote(file._frequency)} is not one that has dates here."
            );
        }
        return file._grid;
    }

    private bool HasDates => _attributeTypes.Contains("date") && Later(DateTime.UnixEpoch, 0) is not null;

    private void ReadHeader(string[] words, int number)
    {
        if (words is [Attribute, _, var type])
            _attributeTypes.Add(type);
        else if (words is ["@frequency", var frequency])
            _frequency = frequency;
        else if (words is ["@data"])
            AddRow(number, "series", Publishers.NixtlaPeriods, "y");
    }

    private void ReadSeries(string[] fields, int number)
    {
        string place = $"{_grid.Source}, row {number}";
        if (_grid.Height == 0 || fields.Length != _attributeTypes.Count + 1)
        {
            throw new InputException(
                $"{place}: a series must follow @data, and have its {_attributeTypes.Count} attributes and then its "
                    + "values, with colons between them."
            );
        }

        _series++;
        string name = _attributeTypes.IndexOf("string") is >= 0 and int named ? fields[named] : $"T{_series}";
        DateTime? start = HasDates ? Start(fields[_attributeTypes.IndexOf("date")].Trim(), place) : null;
        string[] values = fields[^1].Split(',');
        for (int at = 0; at < values.Length; at++)
        {
            string period = start is { } first ? Later(first, at)! : (at + 1).ToString(CultureInfo.InvariantCulture);
            AddRow(number, name, period, values[at].Trim() is "?" ? "" : values[at]);
        }
    }

    private static DateTime Start(string text, string place) =>
        DateTime.TryParseExact(
            text,
            ["yyyy-MM-dd HH-mm-ss", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out DateTime start
        )
            ? start
            : throw new InputException(
                $"{place}: {ReadingNotes.Quote(text)} is not a date. Write it like 2008-01-31 00-00-00."
            );

    /// <summary>The date some periods after a start. Null for a frequency that rows cannot have.</summary>
    private string? Later(DateTime start, int periods) =>
        _frequency switch
        {
            "yearly" => Periods.Label(Frequency.Annual, start.AddYears(periods)),
            "quarterly" => Periods.Label(Frequency.Quarterly, start.AddMonths(3 * periods)),
            "monthly" => Periods.Label(Frequency.Monthly, start.AddMonths(periods)),
            "weekly" => Periods.Label(Frequency.Weekly, start.AddDays(7.0 * periods)),
            "daily" => Periods.Label(Frequency.Daily, start.AddDays(periods)),
            "hourly" => Periods.Label(Frequency.Hourly, start.AddHours(periods)),
            "half_hourly" => Periods.Label(Frequency.Minutely, start.AddMinutes(30.0 * periods)),
            "10_minutes" => Periods.Label(Frequency.Minutely, start.AddMinutes(10.0 * periods)),
            "minutely" => Periods.Label(Frequency.Minutely, start.AddMinutes(periods)),
            _ => null,
        };

    private void AddRow(int number, params ReadOnlySpan<string> cells)
    {
        foreach (string cell in cells)
            _grid.Add(cell);
        _grid.EndRow(number);
    }
}
