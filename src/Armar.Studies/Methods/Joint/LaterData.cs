using Armar.Numerics.Bvar;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Joint;

/// <summary>
/// A later round's data as a VAR of an earlier round takes it, with that VAR's scales, seasonal patterns and
/// coefficients. Steps count from the earlier history's last row. Not thread-safe.
/// </summary>
internal sealed class LaterData
{
    private readonly FittedVar _fit;
    private readonly LaterRound _round;
    private readonly OrderedDictionary<LevelPaths, (int Number, SeriesHistory Now)> _series = [];
    private readonly RateShifts _revised;
    private readonly RateShifts _completed;
    private readonly Dictionary<(LevelPaths, int), SeriesEffects> _shifts = [];

    public LaterData(FittedVar fit, LaterRound round, int target)
    {
        _fit = fit;
        _round = round;
        foreach (int j in fit.History.Series.Union([target]))
        {
            if (fit.History[j] is { } then && round.History[j] is { } now && now.IsLogged == then.IsLogged)
                _series[fit.PathsOf(then)] = (j, now);
        }
        _revised = RateShifts.To(fit.Model, Series.Select(series => (series.Rates.Equation.Series, Revised(series))));
        _completed = RateShifts.To(
            fit.Model,
            Series.Select(series => (series.Rates.Equation.Series, Completed(series)))
        );
    }

    /// <summary>Those that both rounds have.</summary>
    public IEnumerable<LevelPaths> Series => _series.Keys;

    /// <summary>The step at which the later history ends.</summary>
    public int LastStep => _round.History.LastRow - LastRow;

    public int LastRow => _fit.History.LastRow;

    public SeriesEffects NoEffects => new(_round.Series);

    public bool Has(LevelPaths series) => _series.ContainsKey(series);

    public int NumberOf(LevelPaths series) => _series[series].Number;

    public bool IsSeries(int number, LevelPaths series) => ReferenceEquals(_fit.History[number], series.History);

    public bool IsPlan(LevelPaths series, int step) => step > LastStep && _round.Planned.Contains(NumberOf(series));

    /// <summary>All that is now known of a series after the earlier history's last row, by step.</summary>
    public IEnumerable<LaterLevel> LevelsAhead(LevelPaths series) =>
        Enumerable
            .Range(1, Math.Max(0, LastStep))
            .Select(step => new LaterLevel(step, Now(series, step)))
            .Concat(_series[series].Now.Later.Select(level => level with { Step = level.Step + LastStep }))
            .Where(level => level.Step > 0 && double.IsFinite(level.Value));

    /// <summary>
    /// How a series' level at a step is moved by the rows up to the earlier history's last: by their revisions, and by
    /// the values that were still missing there. Not to be written to.
    /// </summary>
    public SeriesEffects Shift(LevelPaths series, int step) =>
        _shifts.GetOrAdd((series, step), _ => step <= 0 ? PastShift(series, step) : FutureShift(series, step));

    private SeriesEffects PastShift(LevelPaths series, int step)
    {
        SeriesEffects shift = NoEffects;
        if (!Has(series))
            return shift;
        int lag = series.History.Lag;
        shift.Revisions[NumberOf(series)] = Revision(series, Math.Min(step, -lag));

        // The VAR had carried a late series on to the last row at its expected rate.
        shift.NewValues[NumberOf(series)] = Enumerable
            .Range(1 - lag, Math.Max(0, lag + step))
            .Select(late => NewRate(series, late) - series.Rates.Centre(1))
            .Where(double.IsFinite)
            .Sum();
        return shift;
    }

    private SeriesEffects FutureShift(LevelPaths series, int step)
    {
        SeriesEffects shift = NoEffects;
        if (!series.History.Rates.IsLevel)
            shift.Add(1, Shift(series, step - 1));
        double[] revised = _revised.Of(series.Rates, step);
        double[] completed = _completed.Of(series.Rates, step);
        foreach ((LevelPaths cause, (int number, _)) in _series)
        {
            int column = cause.Rates.Equation.Column;
            if (column < 0 && cause != series)
                continue;
            Index part = column < 0 ? ^1 : column;
            shift.Revisions[number] += revised[part];
            shift.NewValues[number] += completed[part] - revised[part];
        }
        return shift;
    }

    /// <summary>The earlier rates, each moved by as much as it has been revised.</summary>
    private double[] Revised(LevelPaths series)
    {
        double[] rates = [.. series.History.Rates.Rates];
        for (int step = 1 - rates.Length; step <= -series.History.Lag; step++)
        {
            double before = series.History.Rates.IsLevel ? 0 : Revision(series, step - 1);
            rates[^(1 - step)] += Revision(series, step) - before;
        }
        return rates;
    }

    /// <summary>The same, with the last few rates that a late series lacked.</summary>
    private double[] Completed(LevelPaths series)
    {
        double[] rates = Revised(series);
        for (int step = 1 - series.History.Lag; step <= 0; step++)
            rates[^(1 - step)] = NewRate(series, step);
        return rates;
    }

    private double NewRate(LevelPaths series, int step) =>
        Now(series, step) - (series.History.Rates.IsLevel ? 0 : Now(series, step - 1)) - series.History.Effect(step);

    /// <summary>Zero where either round lacks the level.</summary>
    private double Revision(LevelPaths series, int step) =>
        Now(series, step) - LevelAt(series.History, step) is var revision and not double.NaN ? revision : 0;

    private double Now(LevelPaths series, int step) => LevelAt(_series[series].Now, step - LastStep);

    private static double LevelAt(SeriesHistory history, int step)
    {
        int place = history.Levels.Length - 1 + history.Lag + step;
        return place >= 0 && place < history.Levels.Length ? history.Levels[place] : double.NaN;
    }
}
