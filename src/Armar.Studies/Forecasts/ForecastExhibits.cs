using Armar.Studies.Backtests;
using Armar.Studies.Reports;

namespace Armar.Studies.Forecasts;

/// <summary>The tables that a forecast prints: each target in full, or the longest horizon of many.</summary>
internal static class ForecastExhibits
{
    private const int MostTargetsInFull = 3, TopPredictors = 4;

    public static IEnumerable<Exhibit> For(BacktestDesign design, Outlook[] outlooks)
    {
        IEnumerable<Exhibit> exhibits = design.Targets.Length > MostTargetsInFull
            ? [Forecasts(design, $"Forecasts at h = {design.Horizons[^1]}", Array.FindAll(outlooks, outlook => outlook.Horizon == design.Horizons[^1]))]
            : outlooks.GroupBy(outlook => outlook.Target).SelectMany(target => new[] { Forecasts(design, Heading(design, target.First()), [.. target]), Predictors(design, [.. target]) });
        return exhibits.Where(exhibit => exhibit.Rows.Count > 0);
    }

    /// <summary>A figure with its interval, if it has one.</summary>
    public static string Range(Outlook outlook, int percent, Func<double, int, double> convert, Func<double?, string> show)
    {
        double half = outlook.HalfWidth(percent), value = convert(outlook.Value, outlook.Horizon);
        return double.IsNaN(value) ? ""
            : show(value) + (double.IsNaN(half) ? "" : $" ({show(convert(outlook.Value - half, outlook.Horizon))} to {show(convert(outlook.Value + half, outlook.Horizon))})");
    }

    public static string Rate(double? value) => Figures.Fixed(value, 1);

    public static string Size(double? value) => Figures.Significant(value);

    private static string Heading(BacktestDesign design, Outlook first) =>
        $"{design.Series[first.Target].Name}, from {Figures.Significant(design.Series[first.Target].Levels[first.Origin])} in {design.Timeline.Label(first.Origin)}";

    private static Exhibit Forecasts(BacktestDesign design, string title, Outlook[] outlooks)
    {
        bool many = design.Targets.Length > MostTargetsInFull;
        (string Heading, Func<Outlook, string> Cell)[] columns =
        [
            ("target", outlook => many ? design.Series[outlook.Target].Name : ""),
            ("date", outlook => design.Timeline.Label(outlook.Origin + outlook.Horizon)),
            ("method", outlook => outlook.Method),
            ("forecast", outlook => double.IsNaN(outlook.Units.Level(0, outlook.Horizon)) ? Range(outlook, design.Level, (value, _) => value, Size) : ""),
            ("level", outlook => Range(outlook, design.Level, outlook.Units.Level, Size)),
            ("growth, % a year", outlook => Range(outlook, design.Level, outlook.Units.Growth, Rate)),
            ("% on a year before", outlook => Range(outlook, design.Level, outlook.Units.YearOnYear, Rate)),
            ("past RMSFE / ar", outlook => Figures.Fixed(outlook.RelativeRmsfe, 2)),
        ];
        columns = Array.FindAll(columns, column => outlooks.Any(outlook => column.Cell(outlook).Length > 0));
        return new Exhibit(title, [.. columns.Select(column => column.Heading)], [.. outlooks.Select(string[] (outlook) => [.. columns.Select(column => column.Cell(outlook))])],
            Labels: many ? 3 : 2, Note: outlooks.All(outlook => double.IsNaN(outlook.HalfWidth(design.Level))) ? "" : $"In brackets, {design.Level}% intervals from the method's own past errors.");
    }

    private static Exhibit Predictors(BacktestDesign design, Outlook[] outlooks) => new(
        $"{design.Series[outlooks[0].Target].Name}: the predictors that move the forecast most",
        ["date", "method", "predictors, with their contributions"],
        [
            .. outlooks.Where(outlook => outlook.Terms.Count > 0).Select(string[] (outlook) =>
            [
                design.Timeline.Label(outlook.Origin + outlook.Horizon),
                outlook.Method,
                Figures.Some([.. outlook.Terms.Select(term => $"{design.Series[term.Series].Name}{(term.Lag > 0 ? $" (lag {term.Lag})" : "")} {(term.Contribution > 0 ? "+" : "")}{Figures.Significant(term.Contribution, 2)}")], TopPredictors),
            ]),
        ],
        Labels: 3,
        Note: "In the target's transformed units, against a predictor at its mean.");
}
