namespace Armar.Studies.Panels;

/// <summary>A series with its transform settled. Every value here depends on its own period's level alone.</summary>
internal sealed class CodedSeries(Series series, Transform transform)
{
    public string Name => series.Name;

    public double[] Levels => series.Levels;

    public Transform Transform => transform;

    /// <summary>The levels, or their logs; NaN where missing.</summary>
    public double[] Linear { get; } = Array.ConvertAll(series.Levels, transform.Linearize);

    /// <summary>Negative if nothing is observed.</summary>
    public int FirstObserved => Array.FindIndex(Levels, double.IsFinite);

    public int LastObserved => Array.FindLastIndex(Levels, double.IsFinite);

    /// <summary>Refuses a level, among the rows that a study reads, that the transform cannot take.</summary>
    public void Check(Timeline timeline, int firstRow, int lastRow)
    {
        for (int row = Math.Max(0, firstRow); row <= Math.Min(lastRow, Levels.Length - 1); row++)
        {
            if (transform.Accepts(Levels[row]))
                continue;
            string action = transform.TakesLogs ? "takes its log" : "divides by it";
            int plain = transform.TakesLogs ? transform.Code - 3 : 2;
            throw new InputException(FormattableString.Invariant(
                $"{Name} is {Levels[row]} in {timeline.Label(row)}, but its transform code {transform.Code} {action}. Correct the value, or choose another code, as in --transform {Name}={plain}."));
        }
    }
}
