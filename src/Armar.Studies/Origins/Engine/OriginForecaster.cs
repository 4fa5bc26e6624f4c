using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Origins.Engine;

/// <summary>The dates for which a target is to be forecast from an origin.</summary>
/// <param name="Target">The series.</param>
/// <param name="Dates">Rows of the panel, which may lie past its end.</param>
/// <param name="InFull">Whether the predictors' parts in each forecast are kept.</param>
internal sealed record Wanted(int Target, int[] Dates, bool InFull = false);

/// <summary>Every method's forecast of one target and date, in the order of the design's methods.</summary>
internal sealed record MadeForecasts(TargetWindow Target, int Date, StoredForecast[] ByMethod)
{
    /// <summary>Those of the methods that can take the design's scenarios, each with its method and scenario.</summary>
    public StoredForecast[] UnderScenarios { get; init; } = [];
}

/// <summary>Makes the forecasts of one origin, for a backtest, a forecast or a nowcast.</summary>
internal sealed class OriginForecaster(OriginData data, EarlierForecasts? earlier = null)
{
    /// <summary>Targets are taken in groups whose windows hold about 16 MB, as each window is copied a few times.</summary>
    private const int MostValuesTogether = 2 << 20;

    private readonly Design _design = data.Design;
    private readonly MethodForecast _noWindow = MethodForecast.Failed(data.Origin.WhyNoWindow);

    public WindowLog Windows { get; } = new();

    /// <summary>In the order asked for, without the dates for which the study's window will not do.</summary>
    public List<MadeForecasts> Run(IEnumerable<Wanted> wanted)
    {
        List<MadeForecasts> made = [];
        List<PosedTarget> together = [];
        long values = 0;
        foreach (PosedTarget target in wanted.Select(Pose).OfType<PosedTarget>())
        {
            together.Add(target);
            values += target.Samples.Sum(sample => (long?)sample?.Target.Length * (_design.Predictors.Length + 1)) ?? 0;

            // A user's method is sent each target's window once, so there a target's dates stay together.
            if (values < MostValuesTogether && _design.Code is null)
                continue;
            made.AddRange(Forecast(together));
            (together, values) = ([], 0);
        }
        return [.. made, .. Forecast(together)];
    }

    private PosedTarget? Pose(Wanted wanted)
    {
        if (wanted.Dates.Length == 0 || Cut(_design.Samples[0]) is not { } study)
            return null;
        return new PosedTarget(
            wanted with
            {
                Dates = Array.FindAll(wanted.Dates, study.Target.CanForecast),
            },
            [study, .. _design.Samples.Skip(1).Select(Cut)]
        );

        TargetSample? Cut(MethodSample sample) => TargetSample.Of(data, wanted.Target, sample, Windows);
    }

    /// <summary>Works date by date, as the targets of one date share Gram matrices.</summary>
    private IEnumerable<MadeForecasts> Forecast(List<PosedTarget> targets)
    {
        foreach (int date in targets.SelectMany(target => target.Wanted.Dates).Distinct())
        {
            List<PosedTarget> due = targets.FindAll(target => target.Wanted.Dates.Contains(date));
            foreach ((PosedTarget target, Dictionary<Method, MethodForecast> solved) in due.Zip(Solve(due, date)))
            {
                target.Made[date] = new MadeForecasts(
                    target.Samples[0]!.Target,
                    date,
                    Store(target.Wanted, date, solved)
                )
                {
                    UnderScenarios = target.Wanted.InFull ? [.. UnderScenarios(solved)] : [],
                };
            }
        }
        return from target in targets from date in target.Wanted.Dates select target.Made[date];
    }

    private IEnumerable<StoredForecast> UnderScenarios(Dictionary<Method, MethodForecast> solved)
    {
        foreach ((int number, ForecastScenario scenario) in _design.Scenarios.Index())
        {
            foreach ((int index, Method method) in _design.Methods.Index())
            {
                if (method.Combination is not null || solved[method].Under is not { } under)
                    continue;
                StoredForecast stored = ForecastFormat.Store(under(scenario.Assumptions), withTerms: true);
                (stored.Method, stored.Scenario) = (index, number + 1);
                yield return stored;
            }
        }
    }

    /// <summary>
    /// Each target's forecasts that no earlier run has. A method takes all the targets in turn, so that the Gram matrix
    /// which they share stays in the processor's cache.
    /// </summary>
    private Dictionary<Method, MethodForecast>[] Solve(List<PosedTarget> targets, int date)
    {
        Dictionary<Method, MethodForecast>[] solved =
        [
            .. targets.Select(_ => new Dictionary<Method, MethodForecast>()),
        ];
        foreach ((int index, MethodSample sample) in _design.Samples.Index())
        {
            List<PosedProblem?> problems = targets.ConvertAll(target => target.Samples[index]?.Pose(date));
            foreach ((PosedTarget target, PosedProblem? posed) in targets.Zip(problems))
            {
                MethodBatch batch = earlier is null
                    ? sample.Batch
                    : new MethodBatch([.. sample.Batch.Methods.Where(method => IsDue(target, method))]);
                if (posed is not null)
                    batch.SolveShared(posed.Problem);
            }
            foreach (Method method in sample.Batch.Methods)
            {
                for (int k = 0; k < targets.Count; k++)
                {
                    if (IsDue(targets[k], method))
                        solved[k][method] = problems[k]?.Solve(method) ?? _noWindow;
                }
            }
        }
        return solved;

        bool IsDue(PosedTarget target, Method method) => earlier?.Find(target.Wanted.Target, date, method) is null;
    }

    /// <summary>Combinations come after their members, so those are at hand when they are pooled.</summary>
    private StoredForecast[] Store(Wanted wanted, int date, Dictionary<Method, MethodForecast> forecasts)
    {
        var stored = new StoredForecast[_design.Methods.Length];
        foreach ((int index, Method method) in _design.Methods.Index())
        {
            if (method.Combination is var (pooling, members))
                forecasts[method] = Combination.Pool(pooling, [.. members.Select(member => forecasts[member])]);
            if (forecasts.TryGetValue(method, out MethodForecast? forecast))
            {
                stored[index] = ForecastFormat.Store(forecast, wanted.InFull);
                continue;
            }
            stored[index] = earlier!.Find(wanted.Target, date, method)!.Clone();
            forecasts[method] = ForecastFormat.Load(stored[index]);
        }
        return stored;
    }

    /// <summary>A target with its data in each of the design's samples, and its forecasts so far by date.</summary>
    private sealed record PosedTarget(Wanted Wanted, TargetSample?[] Samples)
    {
        public Dictionary<int, MadeForecasts> Made { get; } = [];
    }
}
