using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Comparisons;

/// <summary>Sets the Survey of Professional Forecasters beside some runs, in their dates and measure.</summary>
internal static class ProfessionalSurvey
{
    private const string Method = "spf";
    private const int QuartersInYear = 4;
    private const int MonthsInQuarter = 3;

    /// <summary>A table of forecasts like any other; null if the sheets are not the survey's.</summary>
    /// <exception cref="InputException">They are, but it cannot be set beside these runs.</exception>
    public static Grid? AsForecasts(
        List<Grid> grids,
        IReadOnlyList<ForecastFile> runs,
        ReadOptions options,
        ReadingNotes notes
    )
    {
        SurveySheet[] sheets = [.. grids.Select(SurveySheet.Of).OfType<SurveySheet>()];
        if (sheets.Length == 0)
            return null;
        string source = grids[0].Source;
        bool hasNowcasts = runs.Any(run => run.AsOfs is not null);
        ForecastFile[] beside = [.. runs.Where(run => run.AsOfs is not null == hasNowcasts)];
        if (beside.Length == 0 || beside.Any(run => run.Dates?.Stated[0] != Frequency.Quarterly || run.Targets is null))
        {
            throw new InputException(
                $"{source}: this is the Survey of Professional Forecasters. Name the folder of a nowcast, a forecast "
                    + "or a backtest of quarterly data too, as that says what to convert it to."
            );
        }

        Dictionary<string, SurveySheet> byTarget = Match(
            sheets,
            [.. beside.SelectMany(run => run.Targets!).Distinct()],
            source
        );
        foreach (SurveySheet used in byTarget.Values.Distinct())
            used.ReadFigures(options, notes);
        var table = new TextGrid(source, hasKnownHeader: true);
        AddRow(table, "target", "date", hasNowcasts ? "as_of" : "horizon", "method", "forecast");
        HashSet<(string, int, int)> listed = [];
        foreach (
            (ForecastFile run, int at) in beside.SelectMany(
                run => Enumerable.Range(0, run.Length),
                (run, at) => (run, at)
            )
        )
        {
            string target = run.Targets![at];
            int date = PeriodScale.MonthNumber(run.Dates!.Ticks[at]) / MonthsInQuarter;
            int when = (int)(run.AsOfs ?? run.Horizons)![at];
            if (!byTarget.TryGetValue(target, out SurveySheet? sheet) || !listed.Add((target, date, when)))
                continue;

            // A nowcast meets the survey of the quarter in which it was made, or else the last for its date.
            int horizon = hasNowcasts ? 1 + (Math.Max(0, -when) / MonthsInQuarter) : when;
            double forecast = Forecast(sheet, date - horizon + 1, horizon, Definition(run, target, sheet, source));
            if (double.IsFinite(forecast))
            {
                string label = Periods.Label(Frequency.Quarterly, new DateTime(run.Dates.Ticks[at]));
                AddRow(table, target, label, Text(when), Method, Text(forecast));
            }
        }

        if (table.Height == 1)
            throw new InputException($"{source}: the survey has no forecast for the runs' dates. Fetch a later file.");
        notes.Notes.AddRange([.. byTarget.Select(pair => OnConversion(pair.Key, pair.Value)), OnTiming(hasNowcasts)]);
        return table;
    }

    private static string OnConversion(string target, SurveySheet sheet) =>
        $"The survey's {sheet.Variable} was taken for {target}, and its "
        + (
            sheet.HasRates
                ? "compounded rates were converted to log rates."
                : "levels were converted to the run's target."
        );

    private static string OnTiming(bool hasNowcasts) =>
        "The survey is taken in the middle of a quarter. "
        + (
            hasNowcasts
                ? "That falls between as-of -2 and -1, so it knew more than a nowcast at -2, "
                    + "and less than one from -1 on."
                : "So it knew some weeks more than a forecast from the end of the quarter before."
        );

    /// <summary>A sole sheet goes with a sole target whatever their names, as the user has chosen both.</summary>
    private static Dictionary<string, SurveySheet> Match(SurveySheet[] sheets, string[] targets, string source)
    {
        Dictionary<string, SurveySheet> byTarget = targets
            .Where(target => sheets.Any(sheet => sheet.IsOf(target)))
            .ToDictionary(target => target, target => sheets.First(sheet => sheet.IsOf(target)));
        if (byTarget.Count == 0 && (sheets, targets) is ([var sheet], [var target]))
            byTarget[target] = sheet;
        string variables = Figures.Some([.. sheets.Select(one => one.Variable)]);
        return byTarget.Count > 0
            ? byTarget
            : throw new InputException(
                $"{source}: none of the survey's variables ({variables}) is "
                    + $"known to be {Figures.Some(targets)}. Choose its sheet with --sheet, beside a run of one target."
            );
    }

    private static TargetDefinition Definition(ForecastFile run, string target, SurveySheet sheet, string source)
    {
        TargetDefinition? definition = run.Run!.Definition(target, QuartersInYear);
        bool fits = sheet.HasRates ? definition?.Transform.Code == 5 : definition?.Transform.Reach <= 1;

        // EMPA is the average change in a month, which is neither a level nor a rate.
        return fits && sheet.Variable != "EMPA"
            ? definition!.Value
            : throw new InputException(
                $"{source}: the survey's {sheet.Variable} does not give what {run.Path} forecasts of {target}. "
                    + $"Its rates of growth go with a run that has --transform {target}=5, "
                    + "and its levels with code 1, 2, 4 or 5."
            );
    }

    private static double Forecast(SurveySheet sheet, int survey, int horizon, TargetDefinition definition)
    {
        if (horizon > SurveySheet.MostHorizon)
            return double.NaN;
        if (sheet.HasRates)
        {
            IEnumerable<int> steps = definition.Averages ? Enumerable.Range(1, horizon) : [horizon];
            return steps.Average(step => RateConversion.LogRate(sheet.At(survey, step)));
        }

        double[] linear =
        [
            .. Enumerable.Range(0, horizon + 1).Select(step => definition.Transform.Linearize(sheet.At(survey, step))),
        ];
        return definition.Outcome(linear, 0, horizon);
    }

    private static string Text(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static void AddRow(TextGrid table, params string[] cells)
    {
        foreach ((int column, string cell) in cells.Index())
            table.Add(cell, isNumber: table.Height > 0 && column == cells.Length - 1);
        table.EndRow(table.Height + 1);
    }
}
