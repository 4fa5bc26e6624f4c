using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;

namespace Armar.Studies.Forecasts;

/// <summary>A design's forecasts of the future, each made when it is first asked for. Not thread-safe.</summary>
internal sealed class StageForecasts(LiveDesign design)
{
    private readonly Dictionary<int, OriginData> _data = [];
    private readonly Dictionary<(int Target, MethodSample Sample), TargetSample?> _samples = [];
    private readonly Dictionary<(int Target, Method Method, int Row), MethodForecast> _made = [];

    /// <summary>Under some assumptions, or else in the baseline.</summary>
    public MethodForecast Of(int target, Method method, Assumption[] assumptions, int row)
    {
        MethodForecast baseline = _made.GetOrAdd((target, method, row), _ => Make(target, method, row));
        return assumptions.Length == 0
            ? baseline
            : baseline.Under?.Invoke(assumptions) ?? MethodForecast.Failed("it takes no scenario");
    }

    /// <summary>A figure for the date in a row, as the tables would give it; NaN if there is none.</summary>
    public double Figure(int target, Method method, Assumption[] assumptions, int row, MeasureKind kind)
    {
        int origin = design.LatestOrigin(target);
        if (origin < 0 || design.Publication.At(origin, target) is not { } known)
            return double.NaN;
        LevelRange limits = design.Bounds.Of(target, known);
        TargetDefinition definition = design.Definition(target);
        var path = new ForecastPaths(design.Series[target].Latest, definition, origin, 1, horizon =>
            [Of(target, method, assumptions, origin + horizon).Value]
        )
        {
            MaxGap = design.MaxGap,
            Limits = horizon =>
                Array.Exists(assumptions, one => one.Series == target && one.Row == origin + horizon)
                    ? LevelRange.Any
                    : design.Bounds.At(target, known, limits, origin + horizon),
        };
        return Measure.At(kind, design.Timeline, origin, row - origin).Of(path)[0];
    }

    private MethodForecast Make(int target, Method method, int row)
    {
        if (method.Combination is var (pooling, members))
            return Combination.Pool(pooling, [.. members.Select(member => Of(target, member, [], row))]);

        MethodSample sample = design.Samples.First(one => one.Batch.Methods.Contains(method));
        OriginData data = _data.GetOrAdd(design.LatestOrigin(target), origin => new OriginData(
            design,
            new RowOrigin(design, origin)
        ));
        TargetSample? seen = _samples.GetOrAdd((target, sample), _ =>
            TargetSample.Of(data, target, sample, new WindowLog())
        );
        return seen?.Pose(row)?.Solve(method) ?? MethodForecast.Failed(data.Origin.WhyNoWindow);
    }
}
