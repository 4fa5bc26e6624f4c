using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>
/// The targets by calendar year and by quarter, beside the latest outcomes, as a policy committee reads them.
/// </summary>
internal sealed class CommitteeTable
{
    private const int Labels = 4;
    private const int ObservedYears = 1;
    private const int ObservedQuarters = 2;

    private readonly LiveDesign _design;
    private readonly EarlierRound? _earlier;
    private readonly Outlook[] _shown;
    private readonly string[] _endedEarly;
    private readonly Period[] _periods;

    /// <param name="design">The study.</param>
    /// <param name="outlooks">The baseline's first.</param>
    /// <param name="earlier">The round to compare with, if any.</param>
    private CommitteeTable(LiveDesign design, Outlook[] outlooks, EarlierRound? earlier)
    {
        _design = design;
        _earlier = earlier;
        _shown = Array.FindAll(outlooks, outlook => IsRecent(design, outlook));
        _endedEarly = [.. outlooks.Except(_shown).Select(outlook => outlook.Name).Distinct()];
        _periods = [.. Periods(MeasureKind.CalendarYear), .. Periods(MeasureKind.QuarterOnQuarter)];
    }

    /// <summary>Null if the forecasts complete no quarter and no year.</summary>
    public static Exhibit? Of(LiveDesign design, Outlook[] outlooks, EarlierRound? earlier) =>
        new CommitteeTable(design, outlooks, earlier).Build();

    public static bool IsRecent(LiveDesign design, Outlook outlook) =>
        outlook.Origin >= design.LastOrigin - design.Timeline.PeriodsPerYear;

    public static Entry Figure(double value, int decimals, bool isSigned = false)
    {
        string text =
            Math.Abs(value) >= 10_000 && decimals == 0 ? Figures.Significant(value) : Figures.Fixed(value, decimals);
        return new Entry(
            double.IsNaN(value) ? ""
            : isSigned ? Figures.Signed(text)
            : text
        )
        {
            Exact = value,
        };
    }

    /// <summary>Three digits for a rate such as 4.25, and four for an index such as 258.3.</summary>
    public static int DecimalsOfLevels(double[] levels)
    {
        double largest = levels.Select(Math.Abs).Aggregate(0.0, double.MaxNumber);
        return Figures.Decimals(Figures.Significant(largest, largest < 100 ? 3 : 4));
    }

    /// <summary>A label that repeats the one above is left blank, except in the workbook.</summary>
    private static Entry Label(string text, bool isShown) => new(isShown ? text : "") { Exact = text };

    private Exhibit? Build()
    {
        if (_periods.Length == 0)
            return null;
        IEnumerable<Entry[]> rows =
            from outlook in _shown
            group outlook by (outlook.Target, outlook.Method) into alike
            where alike.First().Scenario == 0
            from row in RowsOf([.. alike])
            select row;
        string[] headings = ["target", "method", "figure", "scenario", .. _periods.Select(period => period.Heading)];
        string title =
            _periods[0].IsYear == _periods[^1].IsYear
                ? $"The outlook by {(_periods[0].IsYear ? "year" : "quarter")}"
                : "The outlook by year and quarter";
        Exhibit table = new Exhibit(title, headings, [.. rows], Labels, Note())
        {
            Name = "outlook",
        }.WithoutEmptyColumns();
        return table with
        {
            Spans =
            [
                .. _periods
                    .Where(period => table.Columns.Contains(period.Heading))
                    .GroupBy(period => (period.IsYear, period.IsObserved))
                    .Select(alike => (alike.Key.IsObserved ? "observed" : "forecast", alike.Count())),
            ],
        };
    }

    /// <summary>The latest that every target has observed, and those that the forecasts complete.</summary>
    private Period[] Periods(MeasureKind kind)
    {
        int length = Measure.PeriodsIn(kind, _design.Timeline);
        if (length == 0 || _shown.Length == 0)
            return [];
        bool isYear = kind == MeasureKind.CalendarYear;
        int observed = _shown.Min(outlook => outlook.Origin);
        int next = observed + Measure.At(kind, _design.Timeline, observed, horizon: 1).Last;
        int first = next - (length * (isYear ? ObservedYears : ObservedQuarters));
        List<Period> periods = [];
        for (int last = first; last <= _design.LastOrigin + _design.AskedHorizons[^1]; last += length)
        {
            if (last < 0)
                continue;
            DateTime date = _design.Timeline.Start(last);
            string heading = isYear ? $"{date.Year}" : $"{date.Year}-Q{(date.Month + 2) / 3}";
            var period = new Period(heading, last, length, isYear, IsObserved: last <= observed);
            if (_shown.Any(outlook => !double.IsNaN(Value(outlook, MeasureKind.Level, period))))
                periods.Add(period);
        }

        return periods.TrueForAll(period => period.IsObserved) ? [] : [.. periods];
    }

    private double Value(Outlook outlook, MeasureKind kind, Period period) =>
        kind == MeasureKind.QuarterOnQuarter && period.IsYear
            ? double.NaN
            : outlook.Figures.Value(MeasureOf(outlook.Origin, kind, period));

    private double Value(ForecastPaths path, MeasureKind kind, Period period) =>
        period.Last > path.Origin ? double.NaN : Quotations.Value(MeasureOf(path.Origin, kind, period), path);

    private Measure MeasureOf(int origin, MeasureKind kind, Period period)
    {
        int back = kind switch
        {
            MeasureKind.YearOnYear => _design.Timeline.PeriodsPerYear,
            MeasureKind.QuarterOnQuarter => period.Length,
            _ => 0,
        };
        return new Measure(kind, period.Last - origin, period.Length, back);
    }

    private bool RestsOnGap(Outlook outlook) =>
        _periods
            .Select(period =>
                MeasureOf(outlook.Origin, outlook.IsQuotedAsGrowth ? MeasureKind.YearOnYear : MeasureKind.Level, period)
            )
            .Any(measure => outlook.Figures.Gaps(measure).Any() && !double.IsNaN(outlook.Figures.Value(measure)));

    /// <param name="alike">One method's outlooks for one target: the baseline, and then the scenarios.</param>
    private List<Entry[]> RowsOf(Outlook[] alike)
    {
        Outlook baseline = alike[0];
        MeasureKind[] kinds =
            !baseline.IsQuotedAsGrowth ? [MeasureKind.Level]
            : _periods[^1].IsYear ? [MeasureKind.YearOnYear]
            : [MeasureKind.YearOnYear, MeasureKind.QuarterOnQuarter];
        List<Entry[]> rows = [];
        foreach (MeasureKind kind in kinds)
        {
            double[] Values(Outlook outlook) => Array.ConvertAll(_periods, period => Value(outlook, kind, period));
            double[] usual = Values(baseline);
            int decimals = kind == MeasureKind.Level ? DecimalsOfLevels(usual) : 1;
            int start = rows.Count;
            void Add(string scenario, IEnumerable<Entry> cells) =>
                rows.Add([
                    Label(baseline.Name, rows.Count == 0),
                    Label(baseline.MethodName, rows.Count == 0 && _design.Asked.Length > 1),
                    Label(Measure.ShortHeading(kind), rows.Count == start),
                    Label(scenario, _design.Scenarios.Count > 0 || _earlier is not null),
                    .. cells,
                ]);

            Add(baseline.ScenarioName, usual.Select(value => Figure(value, decimals)));

            // One figure for each scenario and round leaves room on a screen for the other targets.
            if (kind == MeasureKind.QuarterOnQuarter)
                continue;
            int finer = kind == MeasureKind.Level ? decimals : 2;
            if (_earlier?.Baseline(baseline.Target, baseline.Method) is { } then)
            {
                double[] before = Array.ConvertAll(_periods, period => Value(then, kind, period));
                Add("before", before.Select(value => Figure(value, decimals)));
                Add("change", before.Select((value, k) => Figure(usual[k] - value, finer, isSigned: true)));
            }
            foreach (Outlook scenario in alike[1..])
            {
                double[] values =
                [
                    .. Values(scenario).Select((value, k) => _periods[k].IsObserved ? double.NaN : value),
                ];
                Add(scenario.ScenarioName, values.Select(value => Figure(value, decimals)));
                Add("difference", values.Select((value, k) => Figure(value - usual[k], finer, isSigned: true)));
            }
        }

        return rows;
    }

    private string Note()
    {
        string[] observed = [.. _periods.Where(period => period.IsObserved).Select(period => period.Heading)];
        string[] bridged = [.. _shown.Where(RestsOnGap).Select(outlook => outlook.Name).Distinct()];
        bool hasGrowth = _shown.Any(outlook => outlook.IsQuotedAsGrowth);
        string[] sentences =
        [
            observed.Length > 0 ? $"Observed: {string.Join(", ", observed)}." : "",
            "A level is the period's average.",
            !hasGrowth ? ""
            : _periods[^1].IsYear ? "y/y is its change on a year before."
            : "y/y is its change on a year before, and q/q on the quarter before, not annualised.",
            _earlier is null ? "" : $"Before is the baseline of {_earlier.InWords}, and change is today's less that.",
            _shown.Any(outlook => outlook.Scenario > 0)
                ? $"{ScenarioAnswer.Caveat} {ScenarioAnswer.Legend(_design)}"
                : "",
            bridged.Length > 0 ? $"A missing value is interpolated for {Figures.Some(bridged, 3)}." : "",
            _endedEarly.Length > 0 ? $"Left out for ending over a year early: {Figures.Some(_endedEarly)}." : "",
        ];
        return string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
    }

    /// <summary>A column: a year or a quarter, by its last row and its number of rows.</summary>
    private sealed record Period(string Heading, int Last, int Length, bool IsYear, bool IsObserved);
}
