using Armar.Studies.Origins.Designs;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>A row of forecasts.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Origin">The last date that the forecast could use.</param>
/// <param name="Date">The date forecast.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Forecast">In the target's transformed units.</param>
public sealed record FutureRow(string Target, int Horizon, string Origin, string Date, string Method, double Forecast)
{
    /// <summary>The prediction interval's lower end; null if too few past errors are known.</summary>
    public double? Lower { get; init; }

    /// <summary>Its upper end.</summary>
    public double? Upper { get; init; }

    /// <summary>The series itself, where the forecast determines it.</summary>
    public double? Level { get; init; }

    /// <summary>The interval for <see cref="Level"/>.</summary>
    public (double Lower, double Upper)? LevelInterval { get; init; }

    /// <summary>Its average log growth from the origin, in percent a year.</summary>
    public double? Growth { get; init; }

    /// <summary>The interval for <see cref="Growth"/>.</summary>
    public (double Lower, double Upper)? GrowthInterval { get; init; }

    /// <summary>Its percent change on a year before.</summary>
    public double? YearOnYear { get; init; }

    /// <summary>The interval for <see cref="YearOnYear"/>.</summary>
    public (double Lower, double Upper)? YearOnYearInterval { get; init; }

    /// <summary>The percent change of the date's quarter on the quarter before, between their averages.</summary>
    public double? QuarterOnQuarter { get; init; }

    /// <summary>The interval for <see cref="QuarterOnQuarter"/>.</summary>
    public (double Lower, double Upper)? QuarterOnQuarterInterval { get; init; }

    /// <summary>The same for the date's calendar year.</summary>
    public double? CalendarYear { get; init; }

    /// <summary>The interval for <see cref="CalendarYear"/>.</summary>
    public (double Lower, double Upper)? CalendarYearInterval { get; init; }

    /// <summary>Its log growth on the period before, in percent a year, as a nowcast gives it.</summary>
    public double? AnnualisedGrowth { get; init; }

    /// <summary>The interval for <see cref="AnnualisedGrowth"/>.</summary>
    public (double Lower, double Upper)? AnnualisedGrowthInterval { get; init; }

    /// <summary>The outcome, if the origin is so early that the data has it.</summary>
    public double? Actual { get; init; }

    /// <summary>
    /// The method's RMSFE over an autoregression's, at the earlier origins that the interval rests on.
    /// </summary>
    public double? PastRelativeRmsfe { get; init; }

    /// <summary>Why any of these figures is null.</summary>
    public string Note { get; init; } = "";

    /// <summary>
    /// The scenario that it is made under: <c>baseline</c>, <c>assumed</c>, or a scenario's own name.
    /// </summary>
    public string Scenario { get; init; } = ForecastScenario.Baseline;

    internal static FutureRow From(ResultRow row) =>
        new(
            row.Text("target"),
            row.Count("horizon"),
            row.Text("origin"),
            row.Text("date"),
            row.Text("method"),
            row.Number("forecast") ?? double.NaN
        )
        {
            Lower = row.Number("lower"),
            Upper = row.Number("upper"),
            Level = row.Number("level"),
            LevelInterval = Interval(row, "level"),
            Growth = row.Number("growth"),
            GrowthInterval = Interval(row, "growth"),
            YearOnYear = row.Number("year_on_year"),
            YearOnYearInterval = Interval(row, "year_on_year"),
            QuarterOnQuarter = row.Number("quarter_on_quarter"),
            QuarterOnQuarterInterval = Interval(row, "quarter_on_quarter"),
            CalendarYear = row.Number("calendar_year"),
            CalendarYearInterval = Interval(row, "calendar_year"),
            AnnualisedGrowth = row.Number("annualised_growth"),
            AnnualisedGrowthInterval = Interval(row, "annualised_growth"),
            Actual = row.Number("actual"),
            PastRelativeRmsfe = row.Number("past_relative_rmsfe"),
            Note = row.Text("note"),
            Scenario = row.Columns.Contains("scenario") ? row.Text("scenario") : ForecastScenario.Baseline,
        };

    private static (double, double)? Interval(ResultRow row, string figure) =>
        (row.Number($"{figure}_lower"), row.Number($"{figure}_upper")) is ({ } lower, { } upper)
            ? (lower, upper)
            : null;
}
