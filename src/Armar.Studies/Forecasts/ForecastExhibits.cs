using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>
/// The tables that a forecast prints: the longest horizon of several targets, and each of a few in full.
/// </summary>
internal sealed class ForecastExhibits(LiveDesign design, LiveForecast[] forecasts)
{
    public const int MostTargetsInFull = 3;
    private const int MostPredictors = 4;
    private const int MostReasons = 3;
    private const string AsTransformed = "as transformed";
    private const string PastRecord = "past RMSFE / ar";

    /// <summary>What people quote comes first, as a narrow screen cuts the table from the right.</summary>
    private MeasureKind[] Kinds =>
        design.Timeline.Frequency == Frequency.Quarterly
            ?
            [
                MeasureKind.AnnualisedGrowth,
                MeasureKind.YearOnYear,
                MeasureKind.CalendarYear,
                MeasureKind.Level,
                MeasureKind.QuarterOnQuarter,
                MeasureKind.Growth,
            ]
            :
            [
                MeasureKind.YearOnYear,
                MeasureKind.QuarterOnQuarter,
                MeasureKind.CalendarYear,
                MeasureKind.Level,
                MeasureKind.Growth,
            ];

    public Exhibit[] All => field ??= [.. Overview().Concat(InFull()).Where(table => table.Rows.Count > 0)];

    /// <summary>The targets, and the predictors that the tables name.</summary>
    public IEnumerable<int> NamedSeries =>
        design.Targets.Concat(
            ShownInFull.SelectMany(live => live.Terms.Take(MostPredictors), (_, term) => term.Series)
        );

    private LiveForecast[] ShownInFull => design.Targets.Length > MostTargetsInFull ? [] : forecasts;

    private IEnumerable<Exhibit> Overview()
    {
        int longest = design.AskedHorizons[^1];
        LiveForecast[] rows = Array.FindAll(forecasts, live => live.Horizon == longest);
        return design.Targets.Length > 1 ? [Forecasts($"Forecasts at h = {longest}", rows, isOverview: true)] : [];
    }

    private IEnumerable<Exhibit> InFull()
    {
        foreach (LiveForecast[] target in ShownInFull.GroupBy(live => live.Target, (_, alike) => alike.ToArray()))
        {
            LiveForecast first = target[0];
            string latest = Figures.Significant(design.Series[first.Target].Latest.Levels[first.Origin]);
            string title = $"{first.Name}, from {latest} in {design.Timeline.Label(first.Origin)}";
            yield return Forecasts(title, target, isOverview: false);
            yield return Predictors(target);
        }
    }

    private Exhibit Forecasts(string title, LiveForecast[] rows, bool isOverview)
    {
        MeasureKind[] kinds = Array.FindAll(Kinds, kind => !isOverview || !IsOfCalendar(kind));
        Exhibit table = Exhibit.Of(
            title,
            rows,
            [
                ("target", live => isOverview ? live.Name : ""),
                ("date", live => live.Date),
                ("method", live => design.Asked.Length > 1 ? live.Method : ""),
                .. kinds.Select(Column),
                (AsTransformed, live => Transformed(live)),
                (PastRecord, live => Figures.Fixed(live.RelativeRmsfe, 2)),
            ]
        );
        return (
            table with
            {
                Labels = 3,
                Note = Note(rows, kinds),
                Meanings = Meanings(rows, isOverview),
            }
        ).WithoutEmptyColumns();
    }

    private (string, string)[] Meanings(LiveForecast[] rows, bool isOverview)
    {
        bool isOne = !isOverview && rows.Length > 0;
        string target = isOne ? rows[0].Name : "the target";
        string origin = isOne ? design.Timeline.Label(rows[0].Origin) : "its latest value";
        string outcome = isOne ? DesignDescription.Outcome(design, rows[0].Target) : "as its transform code has it";
        string Meaning(MeasureKind kind) =>
            kind switch
            {
                MeasureKind.YearOnYear => $"The percent change in {target} from a year before the date.",
                MeasureKind.QuarterOnQuarter =>
                    "The percent change in the quarter's average from the quarter before, not annualised. It "
                        + "stands at the quarter's last date.",
                MeasureKind.CalendarYear =>
                    "The percent change in the calendar year's average from the year before. It stands at "
                        + "the year's last date.",
                MeasureKind.Level => $"The value of {target} at the date, in the data's units.",
                MeasureKind.AnnualisedGrowth => DesignDescription.AnnualisedGrowth,
                _ => $"The average of the annualised growth from {origin} to the date: a log rate, not compounded.",
            };
        return
        [
            .. Kinds.Select(kind => (Measure.Heading(kind), Meaning(kind))),
            (AsTransformed, $"What the method forecasts of {target}, {outcome}, where that does not fix its level."),
            (
                PastRecord,
                "The method's root mean squared error at this horizon from earlier origins, over that of an "
                    + "autoregression. Below 1, it did better."
            ),
        ];
    }

    private static (string, Func<LiveForecast, Entry>) Column(MeasureKind kind) =>
        (Measure.Heading(kind), live => Cell(live, kind));

    /// <summary>The forecast in transformed units, shown only where it does not determine a level.</summary>
    private static string Transformed(LiveForecast live) =>
        live.Quote(MeasureKind.Level).Exists ? "" : live.Transformed.Show(MeasureKind.Level);

    private static bool IsOfCalendar(MeasureKind kind) =>
        kind is MeasureKind.QuarterOnQuarter or MeasureKind.CalendarYear;

    private static string Cell(LiveForecast live, MeasureKind kind) =>
        IsShown(live, kind) ? live.Quote(kind).Show(kind) : "";

    /// <summary>A quarter's or a year's figure stands once, beside its last date.</summary>
    private static bool IsShown(LiveForecast live, MeasureKind kind) =>
        IsOfCalendar(kind) ? live.Ends(kind) : live.Outlook.Has(kind);

    /// <summary>
    /// Why cells are empty. A quarter's or a year's column is left out if the horizons fill none of it.
    /// </summary>
    private string Note(LiveForecast[] rows, MeasureKind[] kinds)
    {
        IEnumerable<string> reasons =
            from kind in kinds
            where !IsOfCalendar(kind) || rows.Any(live => Cell(live, kind).Length > 0)
            from live in rows
            where IsShown(live, kind) && !live.Quote(kind).Exists
            select $"No \"{Measure.Heading(kind)}\" for {live.Date}, as {live.Quote(kind).Note}.";
        string intervals = rows.Any(live => live.HasInterval(design.Level))
            ? $"In brackets, {design.Level}% intervals. "
            : "";
        string annualised =
            kinds.Contains(MeasureKind.AnnualisedGrowth)
            && rows.Any(live => live.Quote(MeasureKind.AnnualisedGrowth).Exists)
                ? $"{DesignDescription.AnnualisedGrowth} "
                : "";
        return (intervals + annualised + string.Join(' ', reasons.Distinct().Take(MostReasons))).TrimEnd();
    }

    private Exhibit Predictors(LiveForecast[] rows) =>
        new(
            $"{rows[0].Name}: the selected predictors that move the forecast most",
            ["date", "method", "predictors, with their contributions"],
            [.. rows.Where(live => live.Terms.Count > 0).Select(PredictorsRow)],
            Labels: 3,
            Note: "In the target's transformed units, against a predictor at its mean."
        )
        {
            Name = $"{rows[0].Name}: the predictors that move the forecast most",
        };

    private Entry[] PredictorsRow(LiveForecast live) =>
        [live.Date, live.Method, Figures.Some([.. live.Terms.Select(Contribution)], MostPredictors)];

    private string Contribution(StoredTerm term)
    {
        string lag = term.Lag > 0 ? $" (lag {term.Lag})" : "";
        string sign = term.Contribution > 0 ? "+" : "";
        return $"{design.Series[term.Series].Name}{lag} {sign}{Figures.Significant(term.Contribution, 2)}";
    }
}
