using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>A target over one window, as published at the origin.</summary>
internal sealed class TargetWindow
{
    private readonly ForecastDesign _design;
    private readonly SeriesWindow _window;
    private readonly TargetDefinition _definition;
    private readonly bool _removesPattern;
    private readonly int _origin;
    private readonly int _lag;
    private readonly string _name;

    private TargetWindow(ForecastDesign design, int target, int origin, int lag, SeriesWindow window, bool seasonal)
    {
        _removesPattern = seasonal;
        _design = design;
        _window = window;
        _definition = design.Definition(target);
        _origin = origin;
        _lag = lag;
        _name = design.Series[target].Name;
    }

    public int Length => _window.Values.Length;

    public bool IsFilled => _window.Filled > 0;

    private double[] Regressor => field ??= Scaled(Adjusted.Values);

    private AdjustedWindow Adjusted =>
        field ??= _design.Adjust(_window, _definition.Transform, _origin - _lag, _removesPattern);

    private double[] AdjustedRates => field ??= Scaled(Adjusted.Rates);

    private double[] Rates => field ??= _definition.Rates(_window.Linear);

    /// <summary>Null if the target has no value to forecast from, or no full window.</summary>
    public static TargetWindow? Cut(ForecastDesign design, int target, int origin, MethodSample sample)
    {
        if (
            design.InformationSet.At(origin)?[target] is not { } series
            || Lag(design, series, target, origin) is not { } lag
        )
        {
            return null;
        }

        int last = origin - lag;
        int first = last - sample.Window + 1;
        if (sample.Expanding)
        {
            int start = UnbrokenSince(series, last, design.MaxGap) + series.Transform.Reach;
            first = Math.Min(first, Math.Max(design.FirstRow - lag, start));
        }

        SeriesWindow? window = SeriesWindow.Cut(series, first, last, design.MaxGap);
        return window is null ? null : new TargetWindow(design, target, origin, lag, window, sample.Seasonal);
    }

    public bool HasRowsToTrainOn(int horizon, int firstRow) =>
        Length - horizon - _lag - firstRow >= Schedule.FewestTrainingRows;

    /// <summary>As published, with nothing removed or replaced.</summary>
    public TargetRate Rate(int horizon) =>
        new(Rates, _definition.Transform.Differences, horizon)
        {
            Averages = _definition.Averages,
            Lag = _lag,
            PeriodsPerYear = _design.Timeline.PeriodsPerYear,
            Season = FrequencyDefaults.Season(_design.Timeline),
        };

    public ForecastProblem Pose(TargetPredictors predictors, int horizon, int firstRow)
    {
        TargetRate rate = Adjusted.IsChanged ? Rate(horizon) with { Values = AdjustedRates } : Rate(horizon);
        string randomKey = $"{_name}|{horizon}|{_design.Timeline.Start(_origin).Ticks}";
        return new ForecastProblem
        {
            Predictors = predictors.Others,
            MakePanelRates = predictors.PanelRates,
            TargetColumn = predictors.TargetColumn,
            Target = Regressor,
            Outcomes = Adjusted.IsChanged ? rate.Outcomes() : Outcomes(horizon),
            FirstRow = firstRow,
            Rate = rate,
            Label = new ProblemLabel(_name, _design.Timeline, _origin, randomKey),
        };
    }

    /// <summary>Takes a forecast of the adjusted target to one of the target as it is published.</summary>
    public MethodForecast Restore(MethodForecast forecast, int horizon)
    {
        if (!Adjusted.IsChanged)
            return forecast;

        // An outcome is linear in the rates, so what was taken from them has an outcome of its own.
        TargetRate removed = Rate(horizon) with { Values = [Rates[^1] - AdjustedRates[^1]] };
        return forecast.Shifted(removed.Outcome(step => _definition.Scale * Adjusted.EffectAhead(step)));
    }

    private double[] Outcomes(int horizon)
    {
        double[] outcomes = new double[Length - horizon - _lag];
        for (int t = 0; t < outcomes.Length; t++)
            outcomes[t] = _definition.Outcome(_window.Linear, t + _lag + _definition.Transform.Reach, horizon);
        return outcomes;
    }

    private double[] Scaled(double[] values) => Array.ConvertAll(values, value => _definition.Scale * value);

    /// <summary>
    /// How far the target's latest value lies behind the origin; null if it has none to forecast from.
    /// </summary>
    private static int? Lag(ForecastDesign design, CodedSeries series, int target, int origin)
    {
        if (design.InformationSet.HasReleases)
        {
            int behind = origin - Schedule.Latest(series, origin);
            return behind <= design.MaxGap ? behind : null;
        }

        int lag = design.InformationSet.Lags[target];
        return origin >= lag && double.IsFinite(series.Linear[origin - lag]) ? lag : null;
    }

    /// <summary>The series' first row, or the first after its last long gap.</summary>
    public static int UnbrokenSince(CodedSeries series, int last, int maxGap)
    {
        int earliest = last;
        for (int row = last; row >= 0 && earliest - row - 1 <= maxGap; row--)
            earliest = double.IsNaN(series.Linear[row]) ? earliest : row;
        return earliest;
    }
}
