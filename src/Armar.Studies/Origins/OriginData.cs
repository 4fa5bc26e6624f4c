using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins;

/// <summary>A target's window, with the predictors over the same rows.</summary>
internal sealed record TargetData(TargetWindow Target, TargetPredictors Predictors, int FirstRow)
{
    /// <summary>The series in each of the predictors' columns.</summary>
    public int[] Series => Predictors.Series;

    /// <summary>Null if the window leaves too few rows to train on.</summary>
    public ForecastProblem? Pose(int horizon) =>
        Target.HasRowsToTrainOn(horizon, FirstRow) ? Target.Pose(Predictors, horizon, FirstRow) : null;

    /// <summary>A method's answer, for the target as it is published and with predictors numbered as series.</summary>
    public MethodForecast Restore(MethodForecast forecast, int horizon) =>
        Target.Restore(forecast, horizon).Renumbered(Series);
}

/// <summary>
/// The windows of one origin, which its targets and methods share. Data reaches a method only through
/// <see cref="Panels.SeriesWindow"/>, which ends there.
/// </summary>
internal sealed class OriginData(ForecastDesign design, int origin)
{
    private readonly SortedDictionary<(int FirstRow, bool Seasonal), OriginWindow> _windows = [];
    private readonly GramRoom _gramRoom = new();

    /// <summary>
    /// What was done to the predictors in the windows that were asked for, once for each span of rows.
    /// </summary>
    /// <param name="earlier">Those of an earlier run with the same filters, which need not be fitted again.</param>
    public IEnumerable<StoredWindow> Windows(IReadOnlyList<StoredWindow> earlier) =>
        _windows
            .GroupBy(window => window.Key.FirstRow, window => window.Value)
            .Select(alike => alike.FirstOrDefault(window => window.Filter is not null) ?? alike.First())
            .Select(window => window.Store(earlier));

    /// <summary>Null if the target has no full window.</summary>
    public TargetData? For(int target, MethodSample sample)
    {
        if (TargetWindow.Cut(design, target, origin, sample) is not { } own)
            return null;

        int first = origin - own.Length + 1;
        if (!_windows.TryGetValue((first, sample.Seasonal), out OriginWindow? window))
        {
            window = new OriginWindow(design, first, origin, sample.Seasonal, _gramRoom);
            _windows[(first, sample.Seasonal)] = window;
        }
        if (own.IsFilled)
            window.Filled.Add(target);
        window.Filter ??= sample.Filter;
        return new TargetData(own, window.For(target, sample.Excluded), sample.FirstRow);
    }
}
