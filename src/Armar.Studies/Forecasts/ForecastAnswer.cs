using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>The forecasts in a few sentences, with what people quote first.</summary>
internal sealed class ForecastAnswer(LiveDesign design)
{
    private const int MostPaths = 3;
    private const int MostYears = 2;

    /// <summary>A paragraph for each of a few targets and methods, or else one for each method.</summary>
    /// <param name="paths">One method's forecasts of one target each, by horizon.</param>
    public IEnumerable<string> Paragraphs(LiveForecast[][] paths)
    {
        if (design.Targets.Length > ForecastExhibits.MostTargetsInFull)
            return paths.GroupBy(path => path[0].Method, path => path[^1]).Take(MostPaths).Select(Overview);

        IEnumerable<string> paragraphs = paths.Take(MostPaths).Select(Paragraph);
        return paths.Length > MostPaths ? paragraphs.Append("forecasts.csv has every target and method.") : paragraphs;
    }

    private static bool HasRecord(LiveForecast live) =>
        live.Method != Method.Benchmark && double.IsFinite(live.RelativeRmsfe);

    private static string Overview(IGrouping<string, LiveForecast> farthest)
    {
        string ahead = Figures.Count(farthest.Max(live => live.Horizon), "period");
        string opening =
            $"{farthest.Count()} series {(farthest.Count() == 1 ? "is" : "are")} forecast by {farthest.Key}, up to "
            + $"{ahead} ahead.";
        double[] ratios = [.. farthest.Where(HasRecord).Select(live => live.RelativeRmsfe).Where(ratio => ratio > 0)];
        if (ratios.Length == 0)
            return opening;

        double typical = PortableMath.Exp(ratios.Average(PortableMath.Log));
        return $"{opening} From earlier origins, its RMSFE at that horizon was {Figures.Fixed(typical, 2)} times an "
            + "autoregression's (a geometric mean), and the lower of the two for "
            + $"{ratios.Count(ratio => ratio < 1)} series.";
    }

    private static string Record(LiveForecast live) =>
        HasRecord(live)
            ? $"The method is {live.Method}: over its last {Figures.Count(live.Compared.Length, "forecast")} at "
                + $"h = {live.Horizon}, its RMSFE was {Figures.Fixed(live.RelativeRmsfe, 2)} times an autoregression's."
            : $"The method is {live.Method}.";

    private string Paragraph(LiveForecast[] path)
    {
        string[] sentences = [NextQuarter(path[0]), Headline(path), Calendar(path), Record(path[^1])];
        return string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
    }

    /// <summary>In a nowcast's words, unit and decimals, so that the two answers can be compared.</summary>
    private string NextQuarter(LiveForecast first)
    {
        Quotation growth = first.Quote(MeasureKind.AnnualisedGrowth);
        if (design.Timeline.Frequency != Frequency.Quarterly || !growth.Exists)
            return "";
        return $"The annualised growth of {first.Name} is forecast at {Rate(growth.Value)} in {first.Date}"
            + $"{Interval(growth, Rate)}.";

        static string Rate(double value) => $"{Figures.Fixed(value, 2)}%";
    }

    private string Headline(LiveForecast[] path)
    {
        LiveForecast last = path[^1];
        LiveForecast? yearly = Array.FindLast(path, live => live.Quote(MeasureKind.YearOnYear).Exists);
        if (last.Outlook.IsQuotedAsGrowth && yearly is not null)
        {
            Quotation growth = yearly.Quote(MeasureKind.YearOnYear);
            string verb = growth.Value < 0 ? "change" : "grow";
            return $"{last.Name} is forecast to {verb} by {Percent(growth.Value)} in the year to {yearly.Date}"
                + Interval(growth, Percent)
                + Against(last, MeasureKind.YearOnYear, latest => $"{Percent(latest)} in the year to");
        }

        Quotation level = last.Quote(MeasureKind.Level);
        if (level.Exists)
        {
            return $"{last.Name} is forecast at {Plain(level.Value)} for {last.Date}{Interval(level, Plain)}"
                + Against(last, MeasureKind.Level, latest => $"{Plain(latest)} in");
        }

        return $"For {last.Name} in {last.Date}, {DesignDescription.Outcome(design, last.Target)} is forecast at "
            + $"{Plain(last.Value)}{Interval(last.Transformed, Plain)}.";

        static string Plain(double value) => Figures.Significant(value);
    }

    private static string Percent(double value) => $"{Figures.Fixed(value, 1)}%";

    private string Interval(Quotation figure, Func<double, string> show) =>
        double.IsNaN(figure.Lower) ? "" : $" ({design.Level}% interval: {show(figure.Lower)} to {show(figure.Upper)})";

    private string Against(LiveForecast live, MeasureKind kind, Func<double, string> describe)
    {
        double latest = live.Units.Observed(kind, live.Origin);
        return double.IsFinite(latest) ? $", against {describe(latest)} {design.Timeline.Label(live.Origin)}." : ".";
    }

    /// <summary>The first quarter and the first calendar years that the horizons complete.</summary>
    private string Calendar(LiveForecast[] path)
    {
        IEnumerable<string> Phrases(MeasureKind kind, Func<DateTime, string> period) =>
            from live in path
            where live.Ends(kind) && live.Quote(kind).Exists
            select $"{Percent(live.Quote(kind).Value)} in {period(design.Timeline.Start(live.Origin + live.Horizon))}";

        string[] phrases =
        [
            .. Phrases(MeasureKind.QuarterOnQuarter, date =>
                    $"{date.Year}-Q{(date.Month + 2) / 3} on the quarter before"
                )
                .Take(1),
            .. Phrases(MeasureKind.CalendarYear, date => $"{date.Year} on {date.Year - 1}").Take(MostYears),
        ];
        return phrases switch
        {
            [] => "",
            [string only] => $"Its growth is put at {only}.",
            [.. var earlier, string last] => $"Its growth is put at {string.Join(", ", earlier)}, and {last}.",
        };
    }
}
