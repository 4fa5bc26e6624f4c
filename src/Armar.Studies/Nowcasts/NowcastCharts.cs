using Armar.Studies.Documents;
using Armar.Studies.Methods;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Nowcasts;

/// <summary>The charts of one target's nowcasts.</summary>
internal sealed class NowcastCharts(NowcastDesign design, NowcastAggregator found, int target)
{
    /// <summary>Of the past, a chart shows this many periods.</summary>
    private const int PeriodsShown = 16;

    private readonly string _name = design.Series[target].Name;
    private readonly string _noun = Periods.Noun(design.Timeline.Frequency);
    private readonly string _units = NowcastWording.Units(design, target);
    private readonly NowcastHistory[] _histories = Array.FindAll(found.Histories, one => one.Case.Target == target);

    private string Lead => design.Methods[design.Lead].Name;

    /// <summary>The latest published values, and today's nowcasts within their intervals.</summary>
    public LineChart Fan()
    {
        int latest = _histories[0].Case.Last - _histories[0].Case.Horizon;
        int[] past = [.. Enumerable.Range(latest - PeriodsShown + 1, PeriodsShown).Where(row => row > 0)];
        (int, double)[] history = Array.ConvertAll(past, row =>
            (row, design.Outcome(target, design.Series[target].Latest.Levels, row))
        );
        string title = $"{_name}, and the nowcasts of {Lead}";
        return LineChart.Fan(title, design.Timeline, history, Array.ConvertAll(_histories, Today), design.Levels) with
        {
            Name = $"nowcast {_name}",
            YLabel = _units,
        };

        FanPoint Today(NowcastHistory one)
        {
            double value = one.Set.Forecasts[design.Lead][0];
            return new FanPoint(one.Case.Last, value, level =>
                one.Set.Intervals[design.Lead].First(intervals => intervals.Level == level).Bounds(0, value)
            );
        }
    }

    /// <summary>Each date's nowcast from month to month. Past ones have the outcome beside them.</summary>
    public LineChart ThroughThePeriod()
    {
        IGrouping<int, (int Month, double Value)>[] ways =
        [
            .. Points()
                .GroupBy(point => point.Date, point => (point.Month, point.Value))
                .OrderBy(way => way.Key)
                .TakeLast(PeriodsShown / 2),
        ];
        int first = ways.SelectMany(way => way).Select(point => point.Month).DefaultIfEmpty().Min();
        IEnumerable<Curve> curves = ways.Select(
            (way, k) =>
                new Curve(
                    design.IsLive ? design.Timeline.Label(way.Key) : "",
                    [.. way.Select(point => (double)(point.Month - first))],
                    [.. way.Select(point => point.Value)],
                    design.IsLive ? k : k % 2,
                    HasMarkers: true
                )
        );
        IEnumerable<Curve> outcomes = ways.Select(
            (way, k) =>
                new Curve(
                    "",
                    [way.First().Month - first - 0.4, way.Last().Month - first + 0.4],
                    [Actual(way.Key), Actual(way.Key)],
                    k % 2
                )
        );
        return new LineChart(
            $"through the {_noun} {_name}",
            $"{_name}: the nowcast of {Lead} as the {_noun} goes on",
            [.. curves, .. design.IsLive ? [] : outcomes]
        )
        {
            Dates = Timeline.Regular(Frequency.Monthly, Months.Start(first), 1),
            Note = design.IsLive ? "" : $"Each {_noun}'s nowcasts are joined. The flat line like them is its outcome.",
            XLabel = "month in which the nowcast is made",
            YLabel = _units,
        };
    }

    /// <summary>The errors of the leading method, the benchmark and the best few others, at each as-of.</summary>
    /// <param name="score">The name of the score.</param>
    /// <param name="of">A method's score in a history; NaN if it has none.</param>
    public LineChart ErrorByAsOf(string score, Func<NowcastHistory, int, double> of)
    {
        NowcastHistory[] ordered = [.. _histories.OrderBy(one => one.Case.AsOf)];
        double[] asOfs = Array.ConvertAll(ordered, one => (double)one.Case.AsOf);
        IEnumerable<Curve> curves = Enumerable
            .Range(0, design.Methods.Length)
            .OrderBy(method => method != design.Lead && design.Methods[method].Name != Method.Benchmark)
            .ThenBy(method => ordered.Select(one => of(one, method)).Where(double.IsFinite).Sum())
            .Take(Curve.Pens)
            .Select(
                (method, pen) =>
                    new Curve(
                        design.Methods[method].Name,
                        asOfs,
                        Array.ConvertAll(ordered, one => of(one, method)),
                        design.Methods[method].Name == Method.Benchmark ? Curve.Grey : pen,
                        HasMarkers: true
                    )
            );
        return new LineChart($"error by as-of {_name}", $"{_name}: the error against the as-of", [.. curves])
        {
            XLabel = $"as-of: months after the {_noun}'s last month",
            YLabel = $"{score} of {_units}",
            Ticks = [.. ordered.Select(one => ((double)one.Case.AsOf, Months.Signed(one.Case.AsOf)))],
        };
    }

    private double Actual(int date) => _histories[0].Set.Actuals[date - _histories[0].Case.First];

    /// <summary>The leading method's nowcasts that are shown, by the month in which they were made.</summary>
    private IEnumerable<(int Month, int Date, double Value)> Points() =>
        from made in found.Shown
        where made.Nowcast.Target == target
        let date = made.Nowcast.Date
        let set = Array
            .Find(_histories, one =>
                design.Schedule.MonthOf(one.Case, date) == made.Month && date >= one.Case.First && date <= one.Case.Last
            )
            ?.Set
        let stored = made.Nowcast.Forecasts[design.Lead]
        let isUnweighted = stored.Failure == ""
            && design.Methods[design.Lead].Combination is not { UsesPastErrors: true }
        select (
            made.Month,
            date,
            set?.Forecasts[design.Lead][date - set.Dates[0]] ?? (isUnweighted ? stored.Value : double.NaN)
        );
}
