using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Forecasts;

/// <summary>An event's probability at a forecast's date; NaN if there are no paths to read it from.</summary>
internal sealed record EventProbability(ForecastEvent Event, LiveForecast Forecast, double Value)
{
    private const int MostInAnswer = 3;

    /// <summary>The paths are too few to tell a rare event from an impossible one.</summary>
    private string InWords =>
        Value switch
        {
            double.NaN => "",
            < 0.005 => "<1%",
            >= 0.995 => ">99%",
            _ => Figures.Percent(Value),
        };

    /// <summary>The first few events at their last dates, by the first method.</summary>
    public static IEnumerable<string> Paragraphs(LiveDesign design, EventProbability[] all)
    {
        string[] sentences =
        [
            .. all.Where(one => !double.IsNaN(one.Value))
                .GroupBy(one => one.Event)
                .Take(MostInAnswer)
                .Select(alike => Sentence(design, [.. alike])),
        ];
        return sentences.Length > 0 ? [string.Join(' ', sentences)] : [];
    }

    /// <summary>A row for each date, and a column for each event, method and scenario.</summary>
    public static Exhibit Table(LiveDesign design, EventProbability[] all)
    {
        List<(string, Func<string, Entry>)> columns = [("date", date => date)];
        foreach (var alike in all.GroupBy(one => (one.Event, one.Forecast.Outlook)))
        {
            (ForecastEvent asked, Outlook outlook) = alike.Key;
            string method = design.Asked.Length > 1 ? $", {outlook.MethodName}" : "";
            string scenario = outlook.Scenario > 0 ? $", {outlook.ScenarioName}" : "";
            Dictionary<string, string> byDate = alike.ToDictionary(one => one.Forecast.Date, one => one.InWords);
            columns.Add((asked.Name + method + scenario, date => byDate.GetValueOrDefault(date, "")));
        }

        IEnumerable<string> dates = all.Select(one => one.Forecast)
            .OrderBy(live => live.Origin + live.Horizon)
            .Select(live => live.Date)
            .Distinct();
        return Exhibit.Of("Probabilities", dates, [.. columns]) with
        {
            Note = "The share of the paths on which the event holds at that date.",
        };
    }

    private static string Sentence(LiveDesign design, EventProbability[] known)
    {
        EventProbability last = Array.FindLast(known, one => one.Forecast.Outlook == known[0].Forecast.Outlook)!;
        LiveForecast live = last.Forecast;
        IEnumerable<string> underScenarios =
            from other in known
            let there = other.Forecast
            where there != live && there.Date == live.Date && there.Method == live.Method
            select $", and {other.InWords} under {there.Outlook.ScenarioInWords}";
        string by = design.Asked.Length > 1 ? $" by {live.Method}" : "";
        return $"The probability of {last.Event.Name} in {live.Date} is {last.InWords}{by}"
            + $"{string.Concat(underScenarios)}.";
    }
}
