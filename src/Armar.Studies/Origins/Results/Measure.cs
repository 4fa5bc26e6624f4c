using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Results;

/// <summary>The figures that forecasters publish, in the order of their columns.</summary>
internal enum MeasureKind
{
    Level,

    /// <summary>The average log growth from the origin, in percent a year.</summary>
    Growth,

    /// <summary>The percent change on a year before, as statistical offices quote it.</summary>
    YearOnYear,

    /// <summary>The percent change of the date's quarter on the quarter before, between their averages.</summary>
    QuarterOnQuarter,

    /// <summary>The same for the date's calendar year.</summary>
    CalendarYear,

    /// <summary>The log growth on the period before, in percent a year. It is what a nowcast gives.</summary>
    AnnualisedGrowth,
}

/// <summary>
/// One figure as a function of a path. Its periods are counted from the origin, so that it can be worked out at
/// earlier origins too.
/// </summary>
/// <param name="Kind">Which figure.</param>
/// <param name="Last">The last of the periods that it is about.</param>
/// <param name="Periods">How many periods are averaged.</param>
/// <param name="Back">How far before them lie the periods that they are compared with; zero if none.</param>
internal readonly record struct Measure(MeasureKind Kind, int Last, int Periods = 1, int Back = 0)
{
    private const int MonthsPerYear = 12;
    private const int MonthsPerQuarter = 3;

    /// <summary>As in the tables. No kind stands for the forecast in the transformed units.</summary>
    public static string NameOf(MeasureKind? kind) =>
        kind is { } figure ? SettingTable.Spell(figure).Replace('-', '_') : QuantileRow.Transformed;

    /// <summary>As in a title. Charts' files are named after it.</summary>
    public static string InWords(MeasureKind? kind) =>
        kind switch
        {
            null => "as transformed",
            MeasureKind.YearOnYear => "percent change on a year before",
            MeasureKind.QuarterOnQuarter => "percent change on the quarter before",
            MeasureKind.AnnualisedGrowth => "annualised growth",
            _ => NameOf(kind),
        };

    /// <summary>As over a column, with its unit.</summary>
    public static string Heading(MeasureKind kind) =>
        kind switch
        {
            MeasureKind.AnnualisedGrowth => "annualised growth, %",
            MeasureKind.Growth => "average annualised, %",
            MeasureKind.YearOnYear => "% on a year before",
            MeasureKind.QuarterOnQuarter => "% on quarter before",
            MeasureKind.CalendarYear => "calendar year, %",
            _ => "level",
        };

    /// <summary>As beside a row, in a table whose note explains y/y and q/q.</summary>
    public static string ShortHeading(MeasureKind kind) =>
        kind switch
        {
            MeasureKind.YearOnYear => "% y/y",
            MeasureKind.QuarterOnQuarter => "% q/q",
            _ => Heading(kind),
        };

    /// <summary>Why a target has no figure of some kind, whatever is forecast; null if it has.</summary>
    public static string? Objection(MeasureKind kind, TargetDefinition target, Timeline dates) =>
        kind switch
        {
            MeasureKind.Level => null,
            _ when dates.Frequency == Frequency.Undated => "the data has no dates",
            _ when target.Transform.Code is not (5 or 6) =>
                $"growth rates need transform code 5 or 6, not {target.Transform.Code}",
            MeasureKind.YearOnYear when dates.RowsPerYear < 1 => "the data's dates are more than a year apart",
            MeasureKind.QuarterOnQuarter when PeriodsIn(kind, dates) == 0 =>
                "the data is neither monthly nor quarterly",
            MeasureKind.CalendarYear when PeriodsIn(kind, dates) == 0 =>
                "the data's periods do not divide a year into whole months",
            _ => null,
        };

    /// <summary>Whether people quote a target by its yearly change, as they do prices and output.</summary>
    public static bool IsQuotedAsGrowth(TargetDefinition target, Timeline dates) =>
        (Objection(MeasureKind.YearOnYear, target, dates) ?? Objection(MeasureKind.CalendarYear, target, dates))
            is null;

    /// <summary>The figure for the date at a horizon, if there is no <see cref="Objection"/>.</summary>
    public static Measure At(MeasureKind kind, Timeline dates, int origin, int horizon)
    {
        if (kind == MeasureKind.AnnualisedGrowth)
            return new Measure(kind, horizon, Back: 1);
        if (kind is not (MeasureKind.QuarterOnQuarter or MeasureKind.CalendarYear))
            return new Measure(kind, horizon, Back: kind == MeasureKind.YearOnYear ? dates.PeriodsPerYear : 0);

        int periods = PeriodsIn(kind, dates);
        int placeInYear = (dates.Start(origin + horizon).Month - 1) / MonthsPerRow(dates);
        return new Measure(kind, horizon + periods - 1 - (placeInYear % periods), periods, periods);
    }

    /// <summary>The rows whose levels it reads.</summary>
    public IEnumerable<int> Rows(int origin) => Span(origin, Back).Union(Span(origin, 0));

    /// <summary>The horizons whose forecasts it follows from, in rising order.</summary>
    public int[] Horizons(ForecastPaths paths) =>
        [.. Rows(paths.Origin).SelectMany(paths.HorizonsBehind).Distinct().Order()];

    /// <summary>Its value on each path. The level of several periods is their average.</summary>
    public double[] Of(ForecastPaths paths)
    {
        if (Kind == MeasureKind.Growth)
        {
            double[] growth = [.. paths.MeanChanges(Last)];
            Kernels.Scale(growth, paths.Definition.Scale);
            return growth;
        }

        double[] figures = Sums(paths, 0);
        double[] bases = Kind == MeasureKind.Level ? [] : Sums(paths, Back);
        for (int path = 0; path < figures.Length; path++)
        {
            figures[path] = Kind switch
            {
                MeasureKind.Level => figures[path] / Periods,
                MeasureKind.AnnualisedGrowth => paths.Definition.Scale * PortableMath.Log(figures[path] / bases[path]),
                _ => 100 * ((figures[path] / bases[path]) - 1),
            };
        }

        return figures;
    }

    /// <summary>
    /// The rows in a calendar year, or else in a quarter; zero if the data's periods do not fill one.
    /// </summary>
    public static int PeriodsIn(MeasureKind kind, Timeline dates)
    {
        int months = kind == MeasureKind.CalendarYear ? MonthsPerYear : MonthsPerQuarter;
        return MonthsPerRow(dates) is > 0 and int step && months % step == 0 ? months / step : 0;
    }

    private static int MonthsPerRow(Timeline dates) =>
        dates.Step * Panels.Reading.Dates.Periods.Months(dates.Frequency);

    private double[] Sums(ForecastPaths paths, int back)
    {
        double[] sums = new double[paths.Count];
        foreach (int row in Span(paths.Origin, back))
            Kernels.AddScaled(sums, 1, paths.Levels(row));
        return sums;
    }

    private IEnumerable<int> Span(int origin, int back) =>
        Enumerable.Range(origin + Last - back - Periods + 1, Periods);
}
