using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>An earlier round's baseline forecasts of the dates that have since been published.</summary>
internal sealed class PastRoundErrors(LiveDesign design, EarlierRound earlier)
{
    private Outcome[] Outcomes =>
        field ??= [
            .. from forecast in earlier.Forecasts
            where forecast.Scenario == ForecastScenario.Baseline
            join target in design.Targets on forecast.Target equals design.Series[target].Name
            let row = design.Timeline.Find(forecast.Date)
            where row <= design.LatestOrigin(target)
            let outcome = Of(forecast, target, row.Value)
            where double.IsFinite(outcome.Actual - outcome.Forecast)
            select outcome,
        ];

    /// <summary>On the latest such date, with a space before it; empty if there is none.</summary>
    /// <param name="target">The series.</param>
    /// <param name="method">Null for the earlier round's first.</param>
    public string Sentence(int target, string? method)
    {
        Outcome[] own = Array.FindAll(Outcomes, one => one.Target == target);
        if (Array.FindLast(own, one => one.Of.Method == (method ?? own[0].Of.Method)) is not { } last)
            return "";
        (string actual, string forecast) = (last.Show(last.Actual), last.Show(last.Forecast));
        return last.IsYearOnYear
            ? $" In the year to {last.Of.Date} {last.Of.Target} changed by {actual}%, where that round had {forecast}%."
            : $" In {last.Of.Date} {last.Of.Target} came in at {actual}, where that round had {forecast}.";
    }

    /// <summary>None if there is no such date.</summary>
    public IEnumerable<Exhibit> Table(string round)
    {
        if (Outcomes.Length == 0)
            yield break;
        Exhibit table = Exhibit.Of(
            $"The errors of {round}",
            Outcomes,
            ("target", one => one.Of.Target),
            ("method", one => one.Of.Method),
            ("date", one => one.Of.Date),
            ("figure", one => one.IsYearOnYear ? "% on a year before" : "level"),
            ("forecast", one => one.Show(one.Forecast)),
            ("outcome", one => one.Show(one.Actual)),
            ("error", one => Figures.Signed(one.Show(one.Actual - one.Forecast)))
        );
        yield return table with
        {
            Name = "errors of the earlier round",
            Labels = 4,
            Note = "The error is the outcome in today's data less the forecast, so it includes any revisions.",
        };
    }

    private Outcome Of(StoredFigure forecast, int target, int row)
    {
        Observations levels = design.Series[target].Latest.Levels;
        double growth = 100 * ((levels[row] / levels[row - design.Timeline.PeriodsPerYear]) - 1);
        bool isQuoted = Measure.IsQuotedAsGrowth(design.Definition(target), design.Timeline);
        return isQuoted && double.IsFinite(growth - forecast.YearOnYear)
            ? new Outcome(forecast, target, true, forecast.YearOnYear, growth)
            : new Outcome(forecast, target, false, forecast.Level, levels[row]);
    }

    private sealed record Outcome(StoredFigure Of, int Target, bool IsYearOnYear, double Forecast, double Actual)
    {
        public string Show(double value) =>
            Figures.Fixed(value, IsYearOnYear ? 2 : Figures.Decimals(Figures.Significant(Forecast)));
    }
}
