using System.Globalization;

namespace Armar.Studies.Panels;

internal enum CodeSource
{
    /// <summary>The file, a side table or the study.</summary>
    Given,

    /// <summary>Nothing gives a code, so the series is taken as it is.</summary>
    None,

    /// <summary>Unit-root tests.</summary>
    Auto,
}

/// <summary>A series with its transform settled. Every value here depends on its own period's level alone.</summary>
internal sealed class CodedSeries(Series series, Transform transform, CodeSource source = CodeSource.Given)
{
    public string Name => series.Name;

    public double[] Levels => series.Levels;

    public Transform Transform => transform;

    public CodeSource Source => source;

    /// <summary>The levels, or their logs; NaN where missing.</summary>
    public double[] Linear => field ??= Array.ConvertAll(series.Levels, transform.Linearize);

    /// <summary>Negative if nothing is observed.</summary>
    public int FirstObserved => Array.FindIndex(Levels, double.IsFinite);

    public int LastObserved => Array.FindLastIndex(Levels, double.IsFinite);

    /// <summary>Whether a level was dropped as one that the transform cannot take.</summary>
    public bool LosesLevels => !Array.TrueForAll(Levels, transform.Accepts);

    /// <summary>
    /// Refuses a level, among the rows that a study reads, that a given transform cannot take. Under a chosen one it
    /// counts as missing.
    /// </summary>
    public void Check(Timeline timeline, int firstRow, int lastRow)
    {
        for (
            int row = Math.Max(0, firstRow);
            source != CodeSource.Auto && row <= Math.Min(lastRow, Levels.Length - 1);
            row++
        )
        {
            CheckRow(timeline, row);
        }
    }

    /// <summary>The future is forecast from the latest level, so that one cannot count as missing.</summary>
    public void CheckLatest(Timeline timeline, int lastRow) =>
        CheckRow(timeline, Math.Max(0, Array.FindLastIndex(Levels, lastRow, double.IsFinite)));

    private void CheckRow(Timeline timeline, int row)
    {
        if (transform.Accepts(Levels[row]))
            return;
        string action = transform.TakesLogs ? "takes its log" : "divides by it";
        string others = source == CodeSource.Auto ? "auto," : "";
        int plain = transform.TakesLogs ? transform.Code - 3 : 2;
        throw new InputException(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{Name} is {Levels[row]} in {timeline.Label(row)}, but its transform code {transform.Code} "
                    + $"{action}. Correct the value, or choose another code, as in --transform {others}{Name}={plain}."
            )
        );
    }
}
