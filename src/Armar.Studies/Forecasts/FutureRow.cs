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

    /// <summary>Its average growth from the origin, in percent a year.</summary>
    public double? Growth { get; init; }

    /// <summary>Its percent change on a year before.</summary>
    public double? YearOnYear { get; init; }

    /// <summary>The percent change of the date's quarter on the quarter before, between their averages.</summary>
    public double? QuarterOnQuarter { get; init; }

    /// <summary>The same for the date's calendar year.</summary>
    public double? CalendarYear { get; init; }

    /// <summary>Why any of these figures is null.</summary>
    public string Note { get; init; } = "";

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
            Growth = row.Number("growth"),
            YearOnYear = row.Number("year_on_year"),
            QuarterOnQuarter = row.Number("quarter_on_quarter"),
            CalendarYear = row.Number("calendar_year"),
            Note = row.Text("note"),
        };
}
