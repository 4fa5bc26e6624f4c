using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins;

/// <summary>Makes the forecasts of one origin.</summary>
internal sealed class OriginForecaster(ForecastDesign design, int origin, EarlierForecasts? earlier = null)
{
    /// <summary>
    /// Each target keeps a few copies of its window. Those taken together have 16 MB of numbers in each.
    /// </summary>
    private const int MostValuesTogether = 2 << 20;

    private static readonly MethodForecast NoWindow = MethodForecast.Failed(
        "the method's own window reaches back before the target's data, or over a long gap"
    );

    private readonly OriginData _data = new(design, origin);

    /// <summary>For each sample, the methods that no earlier run has forecasts of.</summary>
    private readonly MethodBatch[] _batches =
    [
        .. design.Samples.Select(sample =>
            earlier is null
                ? sample.Batch
                : new MethodBatch([.. sample.Batch.Methods.Where(method => !earlier.Has(method))])
        ),
    ];

    public OriginResult Run(ReadOnlySpan<int> targets)
    {
        var result = new OriginResult { Origin = origin };
        int together = TargetsTogether();
        for (int first = 0; first < targets.Length; first += together)
            AddForecasts(targets[first..Math.Min(targets.Length, first + together)], result);
        if (result.Forecasts.Count > 0)
            result.Windows.AddRange(_data.Windows(earlier?.Windows ?? []));
        return result;
    }

    /// <summary>
    /// A user's own method is sent each target's window once, so there a target's horizons stay together.
    /// </summary>
    private int TargetsTogether()
    {
        long rows = design.Samples.Max(sample => sample.Expanding ? origin + 1 : sample.Window);
        long values = rows * (design.Predictors.Length + 1) * design.Samples.Count;
        return design.Code is null ? (int)Math.Max(1, MostValuesTogether / values) : 1;
    }

    /// <summary>
    /// Works horizon by horizon, as the targets of one share Gram matrices, and stores target by target.
    /// </summary>
    private void AddForecasts(ReadOnlySpan<int> targets, OriginResult result)
    {
        List<PosedTarget> posed = [];
        foreach (int target in targets)
        {
            if (design.IsOriginOf(target, origin) && Pose(target) is { } one)
                posed.Add(one);
        }

        foreach (int horizon in design.Horizons)
        {
            List<PosedTarget> due = posed.FindAll(target => target.Horizons.Contains(horizon));
            foreach ((PosedTarget target, Dictionary<Method, MethodForecast> forecasts) in due.Zip(Solve(due, horizon)))
            {
                AddEarlierAndCombined(target.Series, horizon, forecasts);
                Store(target, horizon, forecasts);
            }
        }

        bool isScored = !design.IsLive && origin >= design.FirstOrigin;
        foreach (PosedTarget target in posed)
            (target.IsLatest || isScored ? result.Forecasts : result.WarmUp).AddRange(target.Forecasts);
    }

    /// <summary>Null if the target has no outcome to forecast, or no full window.</summary>
    private PosedTarget? Pose(int target)
    {
        bool isLatest = design.IsLatest(target, origin);
        int[] horizons = Array.FindAll(design.Horizons, horizon =>
            isLatest || double.IsFinite(design.Actual(target, origin, horizon))
        );
        if (horizons.Length == 0 || _data.For(target, design.Samples[0]) is not { } study)
            return null;

        TargetData?[] samples = [study, .. design.Samples.Skip(1).Select(sample => _data.For(target, sample))];
        horizons = Array.FindAll(horizons, horizon => study.Target.HasRowsToTrainOn(horizon, study.FirstRow));
        return new PosedTarget(target, isLatest, samples, horizons, []);
    }

    private void Store(PosedTarget target, int horizon, Dictionary<Method, MethodForecast> forecasts)
    {
        for (int index = 0; index < design.Methods.Length; index++)
        {
            MethodForecast forecast = forecasts[design.Methods[index]];
            StoredForecast stored = earlier?.StoredFormOf(forecast)
                ?? ForecastFormat.Store(forecast, withTerms: target.IsLatest);
            stored.Target = target.Series;
            stored.Horizon = horizon;
            stored.Method = index;
            target.Forecasts.Add(stored);
        }
    }

    /// <summary>
    /// Each target's fitted forecasts, with predictors numbered as the panel's series. A method takes all the targets
    /// in turn, so that the Gram matrix which they share stays in the processor's cache.
    /// </summary>
    private Dictionary<Method, MethodForecast>[] Solve(List<PosedTarget> targets, int horizon)
    {
        Dictionary<Method, MethodForecast>[] forecasts =
        [
            .. targets.Select(_ => new Dictionary<Method, MethodForecast>()),
        ];
        foreach ((int sample, MethodBatch batch) in _batches.Index().Where(one => one.Item.Methods.Count > 0))
        {
            List<ForecastProblem?> problems = targets.ConvertAll(target => target.Samples[sample]?.Pose(horizon));
            foreach (ForecastProblem problem in problems.OfType<ForecastProblem>())
                batch.SolveShared(problem);
            foreach (Method method in batch.Methods)
            {
                for (int k = 0; k < targets.Count; k++)
                {
                    forecasts[k][method] = problems[k] is { } problem
                        ? targets[k].Samples[sample]!.Restore(problem.Solve(method.Forecaster), horizon)
                        : NoWindow;
                }
            }
        }

        return forecasts;
    }

    private void AddEarlierAndCombined(int target, int horizon, Dictionary<Method, MethodForecast> forecasts)
    {
        foreach (Method method in design.Methods)
        {
            if (method.Combination is var (pooling, members))
                forecasts[method] = Combination.Pool(pooling, [.. members.Select(member => forecasts[member])]);
            else if (earlier is not null && earlier.Has(method))
                forecasts[method] = earlier.Load(target, horizon, method);
        }
    }

    /// <summary>
    /// A target with its data in each sample, the horizons that are due, and the forecasts made so far.
    /// </summary>
    private sealed record PosedTarget(
        int Series,
        bool IsLatest,
        TargetData?[] Samples,
        int[] Horizons,
        List<StoredForecast> Forecasts
    );
}
