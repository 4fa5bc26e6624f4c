using System.Runtime.CompilerServices;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Backtests;

/// <summary>Frequency is the share of forecasts that used any of the group's predictors.</summary>
internal sealed record GroupSelectionRow(
    string Target,
    int Horizon,
    string Method,
    string Group,
    double Frequency,
    double MeanSelected
);

/// <summary>
/// Counts how often each predictor, and each group, is selected. It also keeps when, for the forecast sets that are
/// charted and for the methods that <c>best:</c> may pick.
/// </summary>
internal sealed class SelectionAggregator
{
    private readonly ForecastDesign _design;
    private readonly string[] _groups;
    private readonly int[] _groupOf;
    private readonly OrderedDictionary<(int Target, int Horizon, int Method), Tally> _tallies = [];

    /// <summary>By group, the latest forecast that used it, so that each counts once.</summary>
    private readonly long[] _lastCounted;
    private long _counted;

    public SelectionAggregator(ForecastDesign design, IReadOnlyList<string> groups, EvaluationRules rules)
    {
        _design = design;
        _groups = [.. design.Predictors.Select(j => groups[j]).Distinct()];
        _lastCounted = new long[_groups.Length];
        _groupOf = [.. groups.Select(group => Array.IndexOf(_groups, group))];
        HashSet<Method> candidates =
        [
            .. design
                .Methods.Where(method => method.Combination?.Pooling == Pooling.Best)
                .SelectMany(method => method.Combination!.Members),
        ];
        IEnumerable<Tally> tallies =
            from target in design.Targets
            from horizon in design.Horizons
            from method in design.Methods.Index()
            where method.Item.Selects
            let isTimed = rules.IsCharted(design.Series[target].Name, horizon) || candidates.Contains(method.Item)
            let byOrigin = new int[]?[isTimed ? design.Origins : 0]
            select new Tally(target, horizon, method.Index, new int[groups.Count], new int[_groups.Length], byOrigin);
        foreach (Tally tally in tallies)
            _tallies.Add((tally.Target, tally.Horizon, tally.Method), tally);
    }

    public bool HasGroups => _groups.Length > 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(OriginResult stored)
    {
        for (int k = 0; k < stored.Forecasts.Count; k++)
        {
            StoredForecast forecast = stored.Forecasts[k];
            (int, int, int) key = (forecast.Target, forecast.Horizon, forecast.Method);
            if (_tallies.TryGetValue(key, out Tally? tally) && forecast.Failure.Length == 0)
                Count(tally, stored.Origin - _design.FirstOrigin, forecast.Selected);
        }
    }

    public void Finish()
    {
        // A user's method that never names a predictor may well use them all.
        HashSet<int> naming =
        [
            .. _tallies.Values.Where(tally => tally.ByPredictor.Any(count => count > 0)).Select(tally => tally.Method),
        ];
        bool IsSilent(int method) => !naming.Contains(method) && !AlwaysDiscloses(_design.Methods[method]);
        var kept = _tallies.Where(one => one.Value.Forecasts > 0 && !IsSilent(one.Key.Method)).ToArray();
        _tallies.Clear();
        foreach (((int, int, int) key, Tally tally) in kept)
            _tallies.Add(key, tally);
    }

    private static bool AlwaysDiscloses(Method method) =>
        method.Combination?.Members.Any(AlwaysDiscloses) ?? method.Kind is { Selects: true, TakesAnyKey: false };

    /// <summary>Counts anew for each <c>best:</c>, whose units could not know which member it would pick.</summary>
    public void FollowPicks(IEnumerable<ForecastSet> sets)
    {
        foreach (ForecastSet set in sets)
        {
            foreach ((int method, int[] picks) in set.Picks)
            {
                if (Find(set, set.Methods[method]) is not { } tally)
                    continue;
                tally.Forecasts = 0;
                Array.Clear(tally.ByPredictor);
                Array.Clear(tally.ByGroup);
                foreach ((int place, int pick) in picks.Index().Where(picked => picked.Item >= 0))
                {
                    Tally? picked = _tallies.GetValueOrDefault((tally.Target, tally.Horizon, pick));
                    Count(tally, place, picked?.ByOrigin[place] ?? []);
                }
            }
        }
    }

    /// <summary>The most often selected come first.</summary>
    public IEnumerable<SelectionRow> ByPredictor() => _tallies.Values.SelectMany(Rows);

    /// <summary>The predictors that a method ever selected in a forecast set, the most often first.</summary>
    public IEnumerable<SelectionRow> Favourites(ForecastSet forecastSet, string method) =>
        Find(forecastSet, method) is { } tally ? Rows(tally).TakeWhile(row => row.Frequency > 0) : [];

    public IEnumerable<GroupSelectionRow> ByGroup() =>
        _tallies.Values.SelectMany(tally =>
            _groups.Select(
                (group, g) =>
                    new GroupSelectionRow(
                        _design.Series[tally.Target].Name,
                        tally.Horizon,
                        _design.Methods[tally.Method].Name,
                        group,
                        (double)tally.ByGroup[g] / tally.Forecasts,
                        (double)_design.Predictors.Where(j => _groupOf[j] == g).Sum(j => tally.ByPredictor[j])
                            / tally.Forecasts
                    )
            )
        );

    /// <summary>
    /// For a charted forecast set, how many of each group's predictors a method selected at each origin; NaN where it
    /// made no forecast. Without groups, its favourite predictors stand in for them.
    /// </summary>
    public IEnumerable<(string Label, double[] Counts)> OverTime(ForecastSet forecastSet, string method, int mostRows)
    {
        if (Find(forecastSet, method) is not { } tally)
            return [];
        return HasGroups
            ? Enumerable
                .Range(0, _groups.Length)
                .OrderByDescending(g => _groups.Length > mostRows ? tally.ByGroup[g] : 0)
                .Take(mostRows)
                .Select(g => (_groups[g].Length == 0 ? "no group" : _groups[g], Counts(j => _groupOf[j] == g)))
            : Ranked(tally)
                .TakeWhile(j => tally.ByPredictor[j] > 0)
                .Take(mostRows)
                .Select(favourite => (_design.Series[favourite].Name, Counts(j => j == favourite)));

        double[] Counts(Func<int, bool> belongs) =>
            Array.ConvertAll(tally.ByOrigin, selected => selected is null ? double.NaN : selected.Count(belongs));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Tally tally, int place, IReadOnlyList<int> selected)
    {
        tally.Forecasts++;
        _counted++;
        for (int k = 0; k < selected.Count; k++)
        {
            int predictor = selected[k];
            int group = _groupOf[predictor];
            tally.ByPredictor[predictor]++;
            tally.ByGroup[group] += _lastCounted[group] == _counted ? 0 : 1;
            _lastCounted[group] = _counted;
        }
        if (tally.ByOrigin.Length > 0)
            tally.ByOrigin[place] = [.. selected];
    }

    private Tally? Find(ForecastSet forecastSet, string method) =>
        _tallies.GetValueOrDefault(
            (
                Array.Find(_design.Targets, j => _design.Series[j].Name == forecastSet.Target),
                forecastSet.Horizon,
                Array.IndexOf(forecastSet.Methods, method)
            )
        );

    private IEnumerable<int> Ranked(Tally tally) =>
        _design.Predictors.Where(j => j != tally.Target).OrderByDescending(j => tally.ByPredictor[j]);

    private IEnumerable<SelectionRow> Rows(Tally tally) =>
        Ranked(tally)
            .Select(j => new SelectionRow(
                _design.Series[tally.Target].Name,
                tally.Horizon,
                _design.Methods[tally.Method].Name,
                _design.Series[j].Name,
                _groups[_groupOf[j]],
                (double)tally.ByPredictor[j] / tally.Forecasts
            ));

    private sealed record Tally(
        int Target,
        int Horizon,
        int Method,
        int[] ByPredictor,
        int[] ByGroup,
        int[]?[] ByOrigin
    )
    {
        public int Forecasts { get; set; }
    }
}
