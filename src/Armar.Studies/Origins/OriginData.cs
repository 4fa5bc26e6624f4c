using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>A target's window, with the predictors over the same rows and the series in each of their columns.</summary>
internal sealed record TargetData(TargetWindow Target, PredictorWindow Predictors, int[] Series, int FirstRow)
{
    /// <summary>Null if the window leaves too few rows to train on.</summary>
    public ForecastProblem? Pose(int horizon) =>
        Target.HasRowsToTrainOn(horizon, FirstRow) ? Target.Pose(Predictors, horizon, FirstRow) : null;
}

/// <summary>
/// The windows of one origin, which its targets and methods share. Data reaches a method only through
/// <see cref="SeriesWindow"/>, which ends there.
/// </summary>
internal sealed class OriginData(ForecastDesign design, int origin)
{
    private readonly SortedDictionary<int, OriginWindow> _windowsByFirstRow = [];

    /// <summary>What was done to the predictors in the windows that were asked for.</summary>
    public IEnumerable<StoredWindow> Windows => _windowsByFirstRow.Values.Select(window => window.Store());

    /// <summary>Null if the target has no full window.</summary>
    public TargetData? For(int target, MethodSample sample)
    {
        if (TargetWindow.Cut(design, target, origin, sample) is not { } own)
            return null;

        int first = origin - own.Length + 1;
        if (!_windowsByFirstRow.TryGetValue(first, out OriginWindow? window))
        {
            _windowsByFirstRow[first] = window = new OriginWindow(
                design,
                design.InformationSet.At(origin)!,
                first,
                origin
            );
        }
        if (own.IsFilled)
            window.Filled.Add(target);
        window.Filter ??= sample.Filter;

        (PredictorWindow predictors, int[] series) = window.For(target, sample.Excluded);
        return new TargetData(own, predictors, series, sample.FirstRow);
    }
}
