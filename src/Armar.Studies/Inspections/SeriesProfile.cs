using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Processes;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>One series' span and gaps, and its persistence over its latest window.</summary>
internal sealed class SeriesProfile
{
    public SeriesProfile(CodedSeries series, int window, int maxGap)
    {
        Series = series;
        (First, Last) = (series.FirstObserved, series.LastObserved);
        if (First < 0)
            return;
        Gaps = series.Levels[First..Last].Count(double.IsNaN);
        Start = Math.Max(Last - window + 1, First + series.Transform.Reach);
        SeriesWindow? cut =
            Last - Start + 1 >= UnitRoot.FewestValues ? SeriesWindow.Cut(series, Start, Last, maxGap) : null;
        Values = cut is null || cut.IsConstant(series.Transform) ? [] : cut.Values;
        Remark =
            series.LosesLevels ? "has values that its code cannot take"
            : Last - Start + 1 < UnitRoot.FewestValues ? "too short"
            : cut is null ? "too many gaps"
            : Values.Length == 0 ? "constant"
            : series.Source == CodeSource.None && HasUnitRoot ? "no code, and looks non-stationary"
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

    public ArmaFit? Filter { get; set; }

    public double[] Residuals => Filter?.Residuals.ToArray() ?? [];

    public bool HasUnitRoot => Values.Length > 0 && !UnitRoot.LooksStationary(Values);

    /// <summary>At lag one; NaN for no values or constant ones.</summary>
    public static double Autocorrelation(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
            return double.NaN;
        double[] centred = values.ToArray();
        Kernels.Centre(centred);
        return Kernels.Dot(centred.AsSpan(1), centred) / Kernels.Dot(centred, centred);
    }
}
