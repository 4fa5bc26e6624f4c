using System.Globalization;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Comparisons;

/// <summary>Places the dates that runs of independent series wrote on each series' timeline in --actuals.</summary>
internal sealed class RoundDates(ComparisonInput input)
{
    private readonly Dictionary<string, WrittenDate?> _dates = [];

    /// <summary>The row of the date that is forecast.</summary>
    /// <exception cref="InputException">The history has another frequency.</exception>
    public int RowForecast(RoundForecast forecast, KeyPanel history)
    {
        int date = Row(forecast.Date, history);
        bool hasHolidays = history.Dates.Frequency == Frequency.BusinessDaily;
        return hasHolidays || date - Row(forecast.Origin, history) == forecast.Horizon
            ? date
            : throw OtherFrequency(history, $"{forecast.Date} is at horizon {forecast.Horizon} from {forecast.Origin}");
    }

    /// <summary>A date as a CSV file has it, where a Parquet file has the moment at which its period begins.</summary>
    public string Label(string written, KeyPanel history) =>
        history.Dates.Frequency == Frequency.BusinessDaily ? written : history.Dates.Label(Row(written, history));

    /// <summary>The history's row for a date, which may lie outside it. A holiday has a negative one.</summary>
    public int Row(string label, KeyPanel history)
    {
        Timeline dates = history.Dates;
        if (dates.Frequency == Frequency.Undated)
        {
            return int.TryParse(label, CultureInfo.InvariantCulture, out int number)
                ? number - dates.FirstNumber
                : throw OtherFrequency(history, $"there is the date {label}");
        }

        if (!_dates.TryGetValue(label, out WrittenDate? date))
            _dates[label] = date = Timeline.Readings(label).LastOrDefault(reading => reading is not null);
        if (date is null || Periods.Hours(date.Stated ?? dates.Frequency) > Periods.Hours(dates.Frequency))
            throw OtherFrequency(history, $"there is the date {label}");
        DateTime moment = date.In(date.Year);
        bool isPastBusinessDays = dates.Frequency == Frequency.BusinessDaily && moment > dates.Starts[^1];
        return isPastBusinessDays ? dates.Length + (moment - dates.Starts[^1]).Days : dates.RowsOf([moment.Ticks])[0];
    }

    private InputException OtherFrequency(KeyPanel history, string evidence) =>
        input.Settings.Error(
            ComparisonKeys.Actuals,
            $"{history.Key} is {history.Dates.Cadence} in {input.Actuals}, but in its forecasts {evidence}. Name data "
                + "of the frequency that was forecast."
        );
}
