using Armar.Numerics.Seasonality;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Engine;

/// <summary>A target over one window, as published at the origin.</summary>
internal sealed class TargetWindow
{
    private readonly Design _design;
    private readonly CodedSeries _series;
    private readonly SeriesWindow _window;
    private readonly TargetDefinition _definition;

    private TargetWindow(
        Design design,
        int target,
        MethodSample sample,
        TargetRows rows,
        CodedSeries series,
        SeriesWindow window
    )
    {
        _design = design;
        _series = series;
        _window = window;
        _definition = design.Definition(target);
        Series = target;
        Sample = sample;
        Rows = rows;
    }

    public int Series { get; }

    public MethodSample Sample { get; }

    public TargetRows Rows { get; }

    /// <summary>The row that horizons are counted from.</summary>
    public int Row => Rows.Last + Rows.Lag;

    public int Length => _window.Values.Length;

    public bool IsFilled => _window.Filled > 0;

    /// <summary>What methods are given: its values less any seasonal pattern and declared outliers.</summary>
    public double[] Regressor => field ??= Scaled(Adjusted.Values);

    private AdjustedWindow Adjusted =>
        field ??= _design.Series[Series].Adjust(_series, _window, Rows.Last, Sample.Adjustment);

    private SeasonCalendar Calendar => field ??= SeasonCalendar.FollowedBy(_series.Linear, _design.Timeline, Rows.Last);

    private double[] AdjustedRates => field ??= Scaled(Adjusted.Rates);

    private double[] Rates => field ??= _definition.Rates(_window.Linear);

    /// <summary>Null if the target has no value to forecast from, or no full window.</summary>
    public static TargetWindow? Cut(Design design, Origin origin, int target, MethodSample sample)
    {
        // A target has one code at every origin, so it is not forecast before that is chosen.
        if (origin[target] is not { } known || !design.Series[target].HasCodeBy(known.Last))
            return null;
        CodedSeries series = design.Series[target].With(known.Levels);
        return
            origin.RowsOf(target, series, sample) is { } rows
            && SeriesWindow.Cut(series, rows.First, rows.Last, design.MaxGap) is { } window
            ? new TargetWindow(design, target, sample, rows, series, window)
            : null;
    }

    /// <summary>A target in the study's window at a row; null if that is no origin, or it has no full window.</summary>
    public static TargetWindow? Cut(ForecastDesign design, int row, int target) =>
        design.IsOrigin(row) ? Cut(design, new RowOrigin(design, row), target, design.Samples[0]) : null;

    /// <summary>Whether a date is still to come, and leaves enough rows to train on.</summary>
    public bool CanForecast(int date) =>
        date > Row && Length >= Design.ShortestWindow(Sample.FirstRow, date - Rows.Last);

    /// <summary>As published, with nothing removed or replaced.</summary>
    public TargetRate Rate(int horizon) =>
        new(Rates, _definition.Transform.Differences, horizon)
        {
            Averages = _definition.Averages,
            Lag = Rows.Lag,
            PeriodsPerYear = _design.Timeline.PeriodsPerYear,
            Season = _design.Timeline.Season,
            PlaceAt = step => Calendar.PlaceOf(Rows.Last + step),
        };

    /// <summary>How hard it is to forecast just now, going by at most so many of its latest rates.</summary>
    public double Volatility(int periods)
    {
        double[] rates = Rates[^Math.Min(periods, Length)..];
        int firstRow = Rows.Last - rates.Length + 1;
        int reach = Math.Min(_definition.Transform.Differences, 1);
        for (int t = 0; t < rates.Length; t++)
            rates[t] = _design.Outliers.Touches(firstRow + t - reach, firstRow + t) ? double.NaN : rates[t];
        return Numerics.Evaluation.Volatility.Latest(rates, Calendar.Of(firstRow, Rows.Last));
    }

    /// <summary>The same where it varies more at some places in the season than at others; else null.</summary>
    public SeasonalVolatility? VolatilityBySeason(int periods)
    {
        if (_design.Timeline.Season == 1)
            return null;
        int first = Math.Max(Rows.First, Rows.Last - periods + 1);
        if (SeriesWindow.Cut(_series, first, Rows.Last, _design.MaxGap) is not { } recent)
            return null;
        AdjustedWindow adjusted = _design.Series[Series].Adjust(_series, recent, Rows.Last, SeasonalRules.Version2);
        return adjusted.HasSeasonalSpread ? new SeasonalVolatility(adjusted, Rate(1), _definition.Scale) : null;
    }

    /// <param name="predictors">Over the same periods.</param>
    /// <param name="date">The row that is forecast.</param>
    /// <param name="origin">When.</param>
    /// <param name="latest">
    /// Another latest value to forecast from, for a target that is differenced once at most. The outcomes stay as they are.
    /// </param>
    public ForecastProblem Pose(TargetPredictors predictors, int date, Origin origin, double? latest = null)
    {
        int horizon = date - Row;
        TargetRate rate = Adjusted.IsChanged ? Rate(horizon) with { Values = AdjustedRates } : Rate(horizon);
        double[] regressor = latest is { } other ? [.. Regressor[..^1], other] : Regressor;
        string name = _design.Series[Series].Name;
        return new ForecastProblem
        {
            Predictors = predictors.Window,
            Panel = predictors.Panel,
            TargetColumn = predictors.TargetColumn,
            Target = regressor,
            Outcomes = Adjusted.IsChanged ? rate.Outcomes() : Outcomes(horizon),
            FirstRow = Sample.FirstRow,
            Rate = latest is null ? rate : rate with { Values = regressor },
            Label = new ProblemLabel(name, _design.Timeline, Row, $"{name}|{origin.RandomKey(date)}"),
        };
    }

    /// <summary>Takes a forecast of the adjusted target to one of the target as it is published.</summary>
    public MethodForecast Restore(MethodForecast forecast, int date)
    {
        if (!Adjusted.IsChanged || forecast.IsAsPublished)
            return forecast;

        // An outcome is linear in the rates, so what was taken from them has an outcome of its own.
        TargetRate removed = Rate(date - Row) with { Values = [Rates[^1] - AdjustedRates[^1]] };
        return forecast.Shifted(removed.Outcome(step => _definition.Scale * Adjusted.EffectAhead(step)));
    }

    /// <summary>The level after the latest, or its log, if the adjusted rate takes some value there.</summary>
    public double NextLevel(double rate)
    {
        double published = (rate / _definition.Scale) + Adjusted.EffectAhead(1);
        (double before, double latest) = (_window.Linear[^2], _window.Linear[^1]);
        return _definition.Transform.Differences == 0 ? published
            : _definition.Transform.TakesGrowth ? latest * ((latest / before) + published)
            : latest + published;
    }

    /// <summary>The last of <see cref="Regressor"/> as another release has it; null if that lacks too much.</summary>
    public double? LatestIn(Observations levels, int unpublished)
    {
        CodedSeries other = _design.Series[Series].With(levels);
        return SeriesWindow.Cut(other, Rows.First, Rows.Last, _design.MaxGap + unpublished) is { } window
            ? Regressor[^1] + (_definition.Scale * (window.Values[^1] - _window.Values[^1]))
            : null;
    }

    private double[] Outcomes(int horizon)
    {
        double[] outcomes = new double[Length - horizon - Rows.Lag];
        for (int t = 0; t < outcomes.Length; t++)
            outcomes[t] = _definition.Outcome(_window.Linear, t + Rows.Lag + _definition.Transform.Reach, horizon);
        return outcomes;
    }

    private double[] Scaled(double[] values) => Array.ConvertAll(values, value => _definition.Scale * value);
}
