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
/// How often each predictor, and each group, is selected for each target. For the forecast sets that are charted it
/// also knows when.
/// </summary>
internal sealed class SelectionAggregator
{
    private readonly ForecastDesign _design;
    private readonly EvaluationRules _rules;
    private readonly SpillStore _store;
    private readonly string[] _groups;
    private readonly int[] _groupOf;
    private readonly OrderedDictionary<string, Func<SelectionTally[]>> _byTarget = [];

    /// <summary>Which methods have tallies. A user's that never names a predictor may use them all.</summary>
    private readonly bool[] _discloses;

    public SelectionAggregator(
        ForecastDesign design,
        IReadOnlyList<string> groups,
        EvaluationRules rules,
        SpillStore store
    )
    {
        (_design, _rules, _store) = (design, rules, store);
        _groups = [.. design.Predictors.Select(j => groups[j]).Distinct()];
        _groupOf = [.. groups.Select(group => Array.IndexOf(_groups, group))];
        _discloses = Array.ConvertAll(design.Methods, AlwaysDiscloses);
    }

    public bool HasGroups => _groups.Length > 1;

    private IEnumerable<SelectionTally> Tallies => _byTarget.Values.SelectMany(read => read());

    public void Add(OriginResult stored)
    {
        foreach (StoredForecast forecast in stored.Forecasts)
            _discloses[forecast.Method] |= forecast.Selected.Count > 0;
    }

    public SelectionCounter StartCounting(int target) =>
        new(_design, target, _groupOf, _groups.Length, horizon =>
            _rules.IsCharted(_design.Series[target].Name, horizon)
        );

    /// <summary>Takes the next target's tallies, in the study's order, once every result is in.</summary>
    public void Keep(int target, SelectionTally[] tallies) =>
        _byTarget.Add(
            _design.Series[target].Name,
            SelectionTally.Keep(_store, Array.FindAll(tallies, tally => _discloses[tally.Method]))
        );

    private static bool AlwaysDiscloses(Method method) =>
        method.Combination?.Members.Any(AlwaysDiscloses) ?? method.Kind is { Selects: true, TakesAnyKey: false };

    /// <summary>The most often selected come first.</summary>
    public IEnumerable<SelectionRow> ByPredictor() => Tallies.SelectMany(Rows);

    /// <summary>The predictors that a method ever selected in a forecast set, the most often first.</summary>
    public IEnumerable<SelectionRow> Favourites(ForecastSet forecastSet, string method) =>
        Find(forecastSet, method) is { } tally ? Rows(tally).TakeWhile(row => row.Frequency > 0) : [];

    public IEnumerable<GroupSelectionRow> ByGroup() =>
        Tallies.SelectMany(tally =>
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

    private SelectionTally? Find(ForecastSet forecastSet, string method) =>
        Array.Find(_byTarget[forecastSet.Target](), tally =>
            tally.Horizon == forecastSet.Horizon && _design.Methods[tally.Method].Name == method
        );

    private IEnumerable<int> Ranked(SelectionTally tally) =>
        _design.Predictors.Where(j => j != tally.Target).OrderByDescending(j => tally.ByPredictor[j]);

    private IEnumerable<SelectionRow> Rows(SelectionTally tally) =>
        Ranked(tally)
            .Select(j => new SelectionRow(
                _design.Series[tally.Target].Name,
                tally.Horizon,
                _design.Methods[tally.Method].Name,
                _design.Series[j].Name,
                _groups[_groupOf[j]],
                (double)tally.ByPredictor[j] / tally.Forecasts
            ));
}
