using Armar.Studies.Evaluation.Across;

namespace Armar.Studies.Comparisons;

/// <summary>One series' forecasts, in a row for each origin and date.</summary>
/// <param name="Key">Its name.</param>
/// <param name="Values">The columns of outcomes, forecasts, bounds and quantiles.</param>
/// <param name="Horizons">Each row's.</param>
/// <param name="Scales">Those of each row's errors.</param>
internal sealed record SeriesForecasts(string Key, double[][] Values, int[] Horizons, ErrorScale[] Scales)
{
    /// <summary>Whether the scales come from its history, and not from the table's outcomes.</summary>
    public bool HasHistory { get; init; } = true;
}

/// <summary>Forecasts of any number of independent series, which are read a series at a time.</summary>
internal interface ISeriesForecasts : IDisposable
{
    string Source { get; }

    /// <summary>The column of outcomes.</summary>
    int Actual { get; }

    ModelColumns[] Models { get; }

    /// <summary>The coverage of their intervals in percent. The first is the one that is shown.</summary>
    int[] IntervalLevels { get; }

    /// <summary>All are known once the series have been gone through.</summary>
    IEnumerable<string> Notes { get; }

    /// <summary>In the natural order of their names. They may be gone through several times.</summary>
    IEnumerable<SeriesForecasts> Series();
}
