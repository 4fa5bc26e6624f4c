using Armar.Studies.Methods;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>A target over one window, up to its latest published value.</summary>
internal sealed class KnownTarget
{
    private readonly NowcastDesign _design;
    private readonly NowcastSample _sample;
    private readonly SeriesWindow _window;
    private readonly AdjustedWindow _adjusted;
    private readonly TargetDefinition _definition;

    private KnownTarget(NowcastDesign design, int target, NowcastSample sample, SeriesWindow window, int last)
    {
        _design = design;
        _sample = sample;
        _window = window;
        _definition = design.Definition(target);
        _adjusted = new AdjustedWindow(
            window,
            _definition.Transform,
            last,
            design.Outliers,
            sample.Seasonal ? Season : 1
        );
        Series = target;
        Last = last;
    }

    public int Series { get; }

    /// <summary>The panel's row of its latest value.</summary>
    public int Last { get; }

    public int First => Last - _window.Values.Length + 1;

    public bool IsFilled => _window.Filled > 0;

    /// <summary>What methods are given: its values less any seasonal pattern and declared outliers.</summary>
    public double[] Adjusted => Scaled(_adjusted.Values);

    private int Season => FrequencyDefaults.Season(_design.Timeline);

    /// <summary>Null if it has no value to nowcast from, or too many gaps.</summary>
    /// <param name="design">The study.</param>
    /// <param name="target">The series.</param>
    /// <param name="known">What is known of it.</param>
    /// <param name="sample">It limits the window's length.</param>
    /// <param name="earliest">The first row that a window may have.</param>
    public static KnownTarget? Cut(
        NowcastDesign design,
        int target,
        KnownSeries known,
        NowcastSample sample,
        int earliest
    )
    {
        CodedSeries series = design.Series[target].With(known.Levels);
        int last = design.Timeline.LastEndedBy(known.Cutoff);
        int begun = TargetWindow.UnbrokenSince(series, last, design.MaxGap) + series.Transform.Reach;
        int first = Math.Max(last - sample.Window + 1, Math.Max(earliest, begun));
        return
            first <= last
            && double.IsFinite(series.Linear[last])
            && SeriesWindow.Cut(series, first, last, design.MaxGap) is { } window
            ? new KnownTarget(design, target, sample, window, last)
            : null;
    }

    public bool CanNowcast(int date) =>
        date > Last && _window.Values.Length >= NowcastSchedule.ShortestWindow(_sample.FirstRow, date - Last);

    /// <summary>As published, with nothing removed or replaced.</summary>
    public TargetRate Rate(int date) =>
        new(Scaled(_window.Values), _definition.Transform.Differences, date - Last)
        {
            PeriodsPerYear = _design.Timeline.PeriodsPerYear,
            Season = Season,
        };

    /// <summary>
    /// What must be added to a nowcast of the adjusted target to make one of the target as published.
    /// </summary>
    public double SeasonalEffect(int date) => _definition.Scale * _adjusted.EffectAhead(date - Last);

    /// <summary>How hard it is to forecast just now.</summary>
    public double Volatility()
    {
        double[] values = Scaled(_window.Values);
        int reach = _definition.Transform.Differences;
        for (int t = 0; t < values.Length; t++)
            values[t] = _design.Outliers.Touches(First + t - reach, First + t) ? double.NaN : values[t];
        return Numerics.Evaluation.Volatility.Latest(values, Season);
    }

    /// <summary>The last of <see cref="Adjusted"/> as another release has it; null if that lacks too much.</summary>
    public double? LatestIn(double[] levels, int unpublished) =>
        SeriesWindow.Cut(_design.Series[Series].With(levels), First, Last, _design.MaxGap + unpublished) is { } window
            ? Adjusted[^1] + (_definition.Scale * (window.Values[^1] - _window.Values[^1]))
            : null;

    private double[] Scaled(double[] values) => Array.ConvertAll(values, value => _definition.Scale * value);
}
