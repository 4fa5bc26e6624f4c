using Armar.Numerics.Processes;

namespace Armar.Numerics.Bvar;

/// <summary>
/// Chooses, for each path and step, the past row whose errors recur. Whole rows are drawn, which keeps the errors' skew
/// and their correlation among series. The choice depends on the step's date, and not on which others are wanted.
/// </summary>
internal sealed class ResampledRows
{
    /// <summary>A row in which the whole panel was this many times as volatile as usual is not drawn.</summary>
    private const double MostVolatility = 3;

    private readonly BayesianVar _model;
    private readonly int _lastDate;
    private readonly int _span;
    private readonly List<int[]> _steps = [];

    /// <param name="model">The VAR.</param>
    /// <param name="lastDate">The number of its last period.</param>
    /// <param name="span">The most rows that such a VAR can have.</param>
    public ResampledRows(BayesianVar model, int lastDate, int span)
    {
        _model = model;
        _lastDate = lastDate;
        _span = span;
        Usable = [.. Enumerable.Range(0, model.Rows).Where(IsUsable)];
    }

    public int[] Usable { get; }

    /// <summary>A row for each path. Steps count from one.</summary>
    public int[] At(int step)
    {
        while (_steps.Count < step)
            _steps.Add(Draw($"{_lastDate + _steps.Count + 1}"));
        return _steps[step - 1];
    }

    /// <summary>Two VARs that end a few periods apart mostly draw the same dates, so their paths belong together.</summary>
    public int[] Draw(string purpose)
    {
        var random = new RandomStream($"bvar|{purpose}");
        int[] rows = new int[_model.Options.Draws];
        foreach (ref int row in rows.AsSpan())
        {
            int periodsBack = (_lastDate + random.Index(_span)) % _span;
            int spare = Usable[random.Index(Usable.Length)];
            row = IsUsable(_model.Rows - 1 - periodsBack) ? _model.Rows - 1 - periodsBack : spare;
        }
        return rows;
    }

    private bool IsUsable(int row) => row >= 0 && _model.Volatility[row] <= MostVolatility;
}
