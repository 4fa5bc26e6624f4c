using Armar.Numerics.Algebra;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Joint;

/// <summary>A VAR's forecasts of one target, at any horizon and under any scenario. Not thread-safe.</summary>
internal sealed class VarTarget
{
    private const string CannotBeMet =
        "some of the series that are known or assumed move exactly together, so give only one of them";

    private readonly FittedVar _fit;
    private readonly LevelPaths _target;
    private readonly ConditionalPaths _baseline;
    private readonly Dictionary<Assumption[], Assumed> _scenarios = [];

    /// <param name="fit">The VAR.</param>
    /// <param name="target">Its paths of the target.</param>
    /// <param name="firstShock">What is added to the target's rate at the first step, and carried on from there.</param>
    public VarTarget(FittedVar fit, LevelPaths target, double firstShock = 0)
    {
        _fit = fit;
        _target = target;
        _baseline = new ConditionalPaths(fit, fit.Known, (series, step) =>
            series == target && firstShock != 0 ? firstShock * target.Carried(step) : 0
        );
    }

    public MethodForecast Forecast(ForecastProblem problem) =>
        Forecast(problem, _baseline) with
        {
            Under = assumptions => Under(problem, _scenarios.GetOrAdd(assumptions, Assume)),
            Importances = problem.Joint is { WantsDraws: true, IsAsPublished: true }
                ? _fit.Importances.Of(_target, problem.Steps)
                : [],
            History = _fit.History,
            News = later => News(problem, later, null),
        };

    private MethodForecast Under(ForecastProblem problem, Assumed assumed) =>
        assumed.Paths is null
            ? MethodForecast.Failed(assumed.Objection)
            : Forecast(problem, assumed.Paths) with
            {
                Departures = assumed.Departures,
                News = later => News(problem, later, assumed),
            };

    private EffectsOnLevel? News(ForecastProblem problem, LaterRound later, Assumed? assumed)
    {
        if (!_fit.RegressesOnSeries)
            return null;
        var data = new LaterData(_fit, later, problem.Joint.Target);
        VarNews? news = data.Has(_target) ? VarNews.Of(data, _baseline) : null;
        if (news is not null && assumed is not null)
            news = VarNews.Of(data, assumed.Paths!, new HeldScenario(assumed.Assumptions, news));
        return news is null ? null : row => news.On(_target, row - _fit.History.LastRow);
    }

    private MethodForecast Forecast(ForecastProblem problem, ConditionalPaths paths)
    {
        if (!paths.CanBeMet)
            return MethodForecast.Failed(CannotBeMet);
        JointProblem joint = problem.Joint;
        (int origin, int date) = (problem.Steps - problem.Rate.Horizon, problem.Steps);
        int[] steps = [origin - 1, origin, date - 2, date - 1, date];
        double point = joint.Outcome(Array.ConvertAll(steps, step => paths.Centre(_target, step)));
        return new MethodForecast(point)
        {
            Discloses = Disclosure.Nothing,
            IsAsPublished = joint.IsAsPublished,
            Distribution = joint.WantsDraws
                ? Spread(joint, Array.ConvertAll(steps, step => paths.Draws(_target, step)))
                : null,
        };
    }

    private Distribution Spread(JointProblem joint, double[][] levels)
    {
        double[] outcomes = new double[_fit.Draws];
        Span<double> ends = stackalloc double[levels.Length];
        for (int path = 0; path < outcomes.Length; path++)
        {
            for (int k = 0; k < ends.Length; k++)
                ends[k] = levels[k][path];
            outcomes[path] = joint.Outcome(ends);
        }
        return Distribution.Of(outcomes);
    }

    private Assumed Assume(Assumption[] assumptions)
    {
        List<GivenLevel> given = [];
        List<Departure> departures = [];
        foreach (IGrouping<int, Assumption> ofSeries in assumptions.GroupBy(one => one.Series))
        {
            if (_fit.History[ofSeries.Key] is not { } history)
                return new Assumed(null, [], "a series in the scenario is constant, too short or has long gaps");
            LevelPaths series = _fit.PathsOf(history);
            int[] steps = [.. ofSeries.Select(one => one.Row - _fit.History.LastRow)];
            double[] baseline = Array.ConvertAll(steps, step => Level(history, _baseline.Centre(series, step)));
            double[] levels = [.. ofSeries.Zip(baseline, (one, level) => one.Level(level))];
            if (history.IsLogged && levels.Min() <= 0)
                return new Assumed(null, [], $"{history.Name} is modelled in logs, so it cannot be zero or less");
            given.AddRange(
                steps.Zip(levels, (step, level) =>
                    new GivenLevel(series, new LaterLevel(step, history.IsLogged ? PortableMath.Log(level) : level))
                )
            );
            double share = ShareAsFar(series, steps, levels.Average(), baseline.Average());
            departures.Add(
                new Departure(ofSeries.Key, levels.Average() - baseline.Average(), baseline.Average(), share)
            );
        }
        return new Assumed(_baseline.With(given), [.. departures], "") { Assumptions = assumptions };
    }

    /// <summary>The share of the baseline's paths whose mean over some steps departs at least as far, that way.</summary>
    private double ShareAsFar(LevelPaths series, int[] steps, double assumed, double baseline)
    {
        double[] means = new double[_fit.Draws];
        foreach (int step in steps)
        {
            double[] levels = Array.ConvertAll(_baseline.Draws(series, step), draw => Level(series.History, draw));
            Kernels.AddScaled(means, 1.0 / steps.Length, levels);
        }
        return means.Count(mean => assumed >= baseline ? mean >= assumed : mean <= assumed) / (double)means.Length;
    }

    private static double Level(SeriesHistory series, double value) =>
        series.IsLogged ? PortableMath.Exp(value) : value;

    /// <summary>The paths under a scenario, or why there are none.</summary>
    private sealed record Assumed(ConditionalPaths? Paths, Departure[] Departures, string Objection)
    {
        public Assumption[] Assumptions { get; init; } = [];
    }
}
