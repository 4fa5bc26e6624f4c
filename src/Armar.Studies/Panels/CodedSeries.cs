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
internal sealed class CodedSeries(
    string name,
    Observations levels,
    Transform transform,
    CodeSource source = CodeSource.Given
)
{
    public string Name => name;

    public Observations Levels => levels;

    public Transform Transform => transform;

    public CodeSource Source => source;

    /// <summary>The levels, or their logs. One that the transform cannot take is missing.</summary>
    public Observations Linear =>
        field ??= transform.TakesLogs || transform.TakesGrowth ? levels.Select(transform.Linearize) : levels;

    /// <summary>Whether a level was dropped as one that the transform cannot take.</summary>
    public bool LosesLevels => !levels.All(transform.Accepts);

    /// <summary>
    /// Refuses a level, among the rows that a study reads, that a given transform cannot take. Under a chosen one it
    /// counts as missing.
    /// </summary>
    public void Check(Timeline timeline, int firstRow, int lastRow)
    {
        if (source == CodeSource.Auto)
            return;
        for (int row = Math.Max(levels.First, firstRow); row <= Math.Min(lastRow, levels.Last); row++)
            CheckRow(timeline, row);
    }

    /// <summary>The future is forecast from the latest level, so that one cannot count as missing.</summary>
    public void CheckLatest(Timeline timeline, int lastRow) => CheckRow(timeline, levels.LatestBy(lastRow));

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
