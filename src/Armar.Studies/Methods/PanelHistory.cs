using Armar.Numerics.Algebra;
using Armar.Numerics.Bvar;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>A series' level some steps after a history ends, which is known or assumed.</summary>
/// <param name="Step">From one.</param>
/// <param name="Value">In logs if the series is.</param>
/// <param name="Noise">The standard deviation of its error, where only a part of the period is known.</param>
internal readonly record struct LaterLevel(int Step, double Value, double Noise = 0);

/// <summary>One series in a <see cref="PanelHistory"/>. Steps count from the history's last row.</summary>
/// <param name="Name">As in the data.</param>
/// <param name="Rates">Its levels or their changes, less any seasonal pattern and declared outliers.</param>
/// <param name="Levels">As published, or their logs, up to its last value.</param>
internal sealed record SeriesHistory(string Name, VarSeries Rates, double[] Levels)
{
    public bool IsLogged { get; init; }

    /// <summary>Those that were observed, and are no declared outliers.</summary>
    public double[] UsualLevels { get; init; } = Levels;

    /// <summary>The rows from its last value to the history's last row.</summary>
    public int Lag { get; init; }

    /// <summary>The seasonal effect on the rate at a step.</summary>
    public Func<int, double> Effect { get; init; } = _ => 0;

    /// <summary>How much more than usual the rate varies at a step.</summary>
    public Func<int, double> Spread { get; init; } = _ => 1;

    /// <summary>What is already known of its future.</summary>
    public LaterLevel[] Later { get; init; } = [];
}

/// <summary>What a method that models the series together knows at an origin, over the same rows for all.</summary>
/// <param name="lastRow">The panel's row in which it ends.</param>
/// <param name="rows">Its length.</param>
/// <param name="predictors">The series that may explain others.</param>
/// <param name="cut">Gives a series; null if it is incomplete or constant.</param>
internal sealed class PanelHistory(int lastRow, int rows, int[] predictors, Func<int, SeriesHistory?> cut)
{
    private readonly Dictionary<int, SeriesHistory?> _series = [];

    public int LastRow => lastRow;

    public int Rows => rows;

    public SeriesHistory[] Predictors =>
        field ??= [.. predictors.Select(series => this[series]).OfType<SeriesHistory>()];

    /// <summary>Series that explain no other, but whose future is known.</summary>
    public int[] OtherKnown { get; init; } = [];

    /// <summary>All those that may bear on another's forecast.</summary>
    public IEnumerable<int> Series => predictors.Union(OtherKnown);

    public SeriesHistory? this[int series] => _series.GetOrAdd(series, cut);
}

/// <summary>A target's outcome from its levels, or their logs.</summary>
/// <param name="ends">Those in the last two rows up to the origin, and in the last three up to the date.</param>
internal delegate double OutcomeOfLevels(ReadOnlySpan<double> ends);

/// <summary>A problem as a method that models the series together takes it.</summary>
/// <param name="Target">The series.</param>
/// <param name="History">Gives the history that has at most so many rows, and ends with the target's latest value.</param>
/// <param name="Outcome">Of the target as it is published.</param>
internal sealed record JointProblem(int Target, Func<int, PanelHistory> History, OutcomeOfLevels Outcome)
{
    /// <summary>False where the forecast is made only for its error.</summary>
    public bool WantsDraws { get; init; }

    /// <summary>Whether the history has the target's seasons and outliers, which the problem's window may lack.</summary>
    public bool IsAsPublished { get; init; }

    /// <summary>The target's next level as published, or its log, if the window's rate takes some value there.</summary>
    public Func<double, double> FirstLevel { get; init; } = rate => rate;

    /// <summary>A problem's own window as its history, with every column taken as a level.</summary>
    public static JointProblem Of(ForecastProblem problem)
    {
        Matrix values = problem.Predictors.Values;
        int target = values.Columns;
        Dictionary<int, PanelHistory> histories = [];
        return new JointProblem(target, most => histories.GetOrAdd(most, History), ends => ends[^1]);

        PanelHistory History(int most)
        {
            int rows = Math.Min(most, values.Rows);
            return new PanelHistory(values.Rows - 1, rows, [.. Enumerable.Range(0, target + 1)], column =>
            {
                double[] levels = (column == target ? problem.Target : values.Column(column))[^rows..];
                bool isConstant = Array.TrueForAll(levels, level => level == levels[0]);
                return isConstant ? null : new SeriesHistory($"{column}", new VarSeries(levels, IsLevel: true), levels);
            });
        }
    }
}
