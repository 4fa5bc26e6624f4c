using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;

namespace Armar.Studies.Forecasts;

/// <summary>The tables that a forecast prints: each target in full, or the longest horizon of many.</summary>
internal sealed class ForecastExhibits(ForecastDesign design, LiveForecast[] forecasts)
{
    private const int MostTargetsInFull = 3;
    private const int MostPredictors = 4;
    private const int MostReasons = 3;

    /// <summary>What people quote comes first, as a narrow screen cuts the table from the right.</summary>
    private static readonly (MeasureKind Kind, string Heading)[] Measures =
    [
        (MeasureKind.YearOnYear, "% on a year before"),
        (MeasureKind.QuarterOnQuarter, "% on quarter before"),
        (MeasureKind.CalendarYear, "calendar year, %"),
        (MeasureKind.Level, "level"),
        (MeasureKind.Growth, "growth, % a year"),
    ];

    private bool IsOverview => design.Targets.Length > MostTargetsInFull;

    public IEnumerable<Exhibit> All() => (IsOverview ? [Overview()] : InFull()).Where(table => table.Rows.Count > 0);

    private Exhibit Overview()
    {
        int longest = design.AskedHorizons[^1];
        return Forecasts($"Forecasts at h = {longest}", Array.FindAll(forecasts, live => live.Horizon == longest));
    }

    private IEnumerable<Exhibit> InFull()
    {
        foreach (LiveForecast[] target in forecasts.GroupBy(live => live.Target, (_, alike) => alike.ToArray()))
        {
            LiveForecast first = target[0];
            string latest = Figures.Significant(design.Series[first.Target].Levels[first.Origin]);
            yield return Forecasts($"{first.Name}, from {latest} in {design.Timeline.Label(first.Origin)}", target);
            yield return Predictors(target);
        }
    }

    private Exhibit Forecasts(string title, LiveForecast[] rows)
    {
        (string Heading, Func<LiveForecast, string> Cell)[] labels =
        [
            ("target", live => IsOverview ? live.Name : ""),
            ("date", live => live.Date),
            ("method", live => design.Asked.Length > 1 ? live.Method : ""),
        ];
        (string Heading, Func<LiveForecast, string> Cell)[] columns =
        [
            .. labels,
            .. Measures.Select(
                (string, Func<LiveForecast, string>) (one) => (one.Heading, live => Cell(live, one.Kind))
            ),
            ("as transformed", live =>
                live.Quote(MeasureKind.Level).Exists ? "" : live.Transformed.Show(MeasureKind.Level)
            ),
            ("past RMSFE / ar", live => Figures.Fixed(live.RelativeRmsfe, 2)),
        ];
        columns = Array.FindAll(columns, column => rows.Any(live => column.Cell(live).Length > 0));
        return new Exhibit(
            title,
            [.. columns.Select(column => column.Heading)],
            [.. rows.Select(string[] (live) => [.. columns.Select(column => column.Cell(live))])],
            Labels: columns.Intersect(labels).Count(),
            Note: Note(rows)
        );
    }

    private string Cell(LiveForecast live, MeasureKind kind) => IsShown(live, kind) ? live.Quote(kind).Show(kind) : "";

    /// <summary>A quarter's or a year's figure stands once, beside its last date.</summary>
    private bool IsShown(LiveForecast live, MeasureKind kind) =>
        kind is MeasureKind.Level or MeasureKind.YearOnYear or MeasureKind.Growth
            ? live.Has(kind)
            : !IsOverview && live.Ends(kind);

    private string Note(LiveForecast[] rows)
    {
        IEnumerable<string> reasons =
            from measure in Measures
            from live in rows
            where IsShown(live, measure.Kind) && !live.Quote(measure.Kind).Exists
            select $"No \"{measure.Heading}\" for {live.Date}, as {live.Quote(measure.Kind).Note}.";
        string intervals = rows.Any(live => live.HasInterval(design.Level))
            ? $"In brackets, {design.Level}% intervals. "
            : "";
        return (intervals + string.Join(' ', reasons.Distinct().Take(MostReasons))).TrimEnd();
    }

    private Exhibit Predictors(LiveForecast[] rows) =>
        new(
            $"{rows[0].Name}: the selected predictors that move the forecast most",
            ["date", "method", "predictors, with their contributions"],
            [
                .. rows.Where(live => live.Terms.Count > 0)
                    .Select(
                        string[] (live) =>
                            [live.Date, live.Method, Figures.Some([.. live.Terms.Select(Contribution)], MostPredictors)]
                    ),
            ],
            Labels: 3,
            Note: "In the target's transformed units, against a predictor at its mean."
        );

    private string Contribution(StoredTerm term)
    {
        string lag = term.Lag > 0 ? $" (lag {term.Lag})" : "";
        string sign = term.Contribution > 0 ? "+" : "";
        return $"{design.Series[term.Series].Name}{lag} {sign}{Figures.Significant(term.Contribution, 2)}";
    }
}
