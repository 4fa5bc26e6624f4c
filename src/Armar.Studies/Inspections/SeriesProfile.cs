using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Numerics.Seasonality;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>One series' span and gaps, and its persistence over its latest window.</summary>
internal sealed class SeriesProfile
{
    public SeriesProfile(CodedSeries series, int window, int maxGap, Timeline timeline)
    {
        Series = series;
        (First, Last) = (series.Levels.First, series.Levels.Last);
        if (First < 0)
            return;
        for (int row = First; row < Last; row++)
            Gaps += double.IsNaN(series.Levels[row]) ? 1 : 0;
        Start = Math.Max(Last - window + 1, First + series.Transform.Reach);
        bool isTooShort = Last - Start + 1 < UnitRoot.FewestValues;
        SeriesWindow? cut = isTooShort ? null : SeriesWindow.Cut(series, Start, Last, maxGap);
        Values = cut is null || cut.IsConstant(series.Transform) ? [] : cut.Values;
        Autocorrelation = AutocorrelationOf(Values);
        IsSeasonal =
            Values.Length > 0
            && new AdjustedWindow(series, cut!, timeline, Last, outliers: null, SeasonalRules.Version2).IsSeasonal;
        NeedsCode = series.Source == CodeSource.None && Values.Length > 0 && !UnitRoot.LooksStationary(Values);
        Remark =
            series.LosesLevels ? "has values that its code cannot take"
            : isTooShort ? "too short"
            : cut is null ? "too many gaps"
            : Values.Length == 0 ? "constant"
            : NeedsCode ? "no code, and looks non-stationary"
            : "";
    }

    public CodedSeries Series { get; }

    /// <summary>The rows of its first and last values; negative if it has none.</summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>Missing periods between the two.</summary>
    public int Gaps { get; }

    /// <summary>The first row of its window.</summary>
    public int Start { get; }

    /// <summary>The transformed window; empty if it cannot be used.</summary>
    public double[] Values { get; } = [];

    public string Remark { get; } = "empty";

    /// <summary>That of its window at lag one; NaN if it has none.</summary>
    public double Autocorrelation { get; } = double.NaN;

    /// <summary>Whether nothing gives it a code, and it seems to have a unit root.</summary>
    public bool NeedsCode { get; }

    /// <summary>Whether its window has a seasonal pattern, by the test that the method auto applies.</summary>
    public bool IsSeasonal { get; }

    public double FirstValue => First < 0 ? double.NaN : Series.Levels[First];

    public double LastValue => Last < 0 ? double.NaN : Series.Levels[Last];

    /// <summary>At lag one; NaN for no values or constant ones.</summary>
    public static double AutocorrelationOf(ReadOnlySpan<double> values) =>
        values.IsEmpty ? double.NaN : Correlations.Auto(values);
}
