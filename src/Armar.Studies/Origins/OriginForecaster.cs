using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins;

/// <summary>Makes the forecasts of one origin.</summary>
internal sealed class OriginForecaster(ForecastDesign design, int origin, EarlierForecasts? earlier = null)
{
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
        foreach (int target in targets)
        {
            if (design.IsOriginOf(target, origin))
                AddForecasts(target, result);
        }
        if (result.Forecasts.Count > 0)
            result.Windows.AddRange(_data.Windows(earlier?.Windows ?? []));
        return result;
    }

    private void AddForecasts(int target, OriginResult result)
    {
        bool isLatest = design.IsLatest(target, origin);
        bool isScored = !design.IsLive && origin >= design.FirstOrigin;
        int[] horizons = Array.FindAll(design.Horizons, horizon =>
            isLatest || double.IsFinite(design.Actual(target, origin, horizon))
        );
        if (horizons.Length == 0 || _data.For(target, design.Samples[0]) is not { } study)
            return;

        TargetData?[] samples = [study, .. design.Samples.Skip(1).Select(sample => _data.For(target, sample))];
        foreach (int horizon in horizons.Where(horizon => study.Target.HasRowsToTrainOn(horizon, study.FirstRow)))
        {
            Dictionary<Method, MethodForecast> forecasts = Solve(target, samples, horizon);
            foreach ((int index, Method method) in design.Methods.Index())
            {
                StoredForecast stored = earlier?.StoredFormOf(forecasts[method])
                    ?? ForecastFormat.Store(forecasts[method], withTerms: isLatest);
                stored.Target = target;
                stored.Horizon = horizon;
                stored.Method = index;
                (isLatest || isScored ? result.Forecasts : result.WarmUp).Add(stored);
            }
        }
    }

    /// <summary>Every method's forecast, with its predictors numbered as the panel's series.</summary>
    private Dictionary<Method, MethodForecast> Solve(int target, TargetData?[] samples, int horizon)
    {
        Dictionary<Method, MethodForecast> forecasts = [];
        foreach ((MethodBatch batch, TargetData? data) in _batches.Zip(samples))
        {
            ForecastProblem? problem = batch.Methods.Count == 0 ? null : data?.Pose(horizon);
            if (problem is not null)
                batch.SolveShared(problem);
            foreach (Method method in batch.Methods)
            {
                forecasts[method] = problem is null
                    ? NoWindow
                    : data!.Restore(problem.Solve(method.Forecaster), horizon);
            }
        }

        foreach (Method method in design.Methods)
        {
            if (method.Combination is var (pooling, members))
                forecasts[method] = Combination.Pool(pooling, [.. members.Select(member => forecasts[member])]);
            else if (earlier is not null && earlier.Has(method))
                forecasts[method] = earlier.Load(target, horizon, method);
        }

        return forecasts;
    }
}
