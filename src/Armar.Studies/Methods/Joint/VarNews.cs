using Armar.Numerics.Bvar;

namespace Armar.Studies.Methods.Joint;

/// <summary>An earlier round's scenario, and the news of the baseline from which it departs.</summary>
internal sealed record HeldScenario(Assumption[] Assumptions, VarNews Baseline);

/// <summary>
/// Splits by series how a later round's data moves an earlier round's VAR, which is held fixed. Revisions shift its
/// paths. The paths are then conditioned on the new values, so each counts by how far it is from what the VAR expected,
/// times its gain. Not thread-safe.
/// </summary>
internal sealed class VarNews
{
    /// <summary>The work grows with the cube of the new values.</summary>
    private const int MostNewValues = 2000;

    private readonly LaterData _data;
    private readonly ConditionalPaths _earlier;
    private readonly HeldScenario? _scenario;
    private readonly ConditionalPaths _updated;

    /// <summary>
    /// For each level that the earlier paths were given, how the gap to the path without shocks changes.
    /// </summary>
    private readonly SeriesEffects[] _gaps;
    private readonly Dictionary<GivenLevel, Surprise> _surprises = [];

    private VarNews(LaterData data, ConditionalPaths earlier, HeldScenario? scenario)
    {
        _data = data;
        _earlier = earlier;
        _scenario = scenario;
        _gaps = [.. earlier.Given.Select(GapChange)];
        foreach (LevelPaths series in data.Series)
            AddSurprises(series);
        _updated = earlier.With(_surprises.Keys);
    }

    /// <summary>Null if there are too many new values, or some of them fix others.</summary>
    public static VarNews? Of(LaterData data, ConditionalPaths earlier, HeldScenario? scenario = null) =>
        earlier.CanBeMet
        && data.Series.Sum(series => data.LevelsAhead(series).Count()) <= MostNewValues
        && new VarNews(data, earlier, scenario) is { _updated.CanBeMet: true } news
            ? news
            : null;

    /// <summary>The effects on a series' level at a step.</summary>
    public SeriesEffects On(LevelPaths series, int step)
    {
        SeriesEffects effects = OfKnownRows(series, step);
        if (step <= 0)
            return effects;
        foreach ((GivenLevel given, double gain) in _updated.Given.Zip(_updated.Gains(series, step)))
        {
            if (_surprises.TryGetValue(given, out Surprise surprise))
                effects.NewValues[_data.NumberOf(given.Series)] += gain * surprise.Counted;
            else if (AssumptionOf(given) is { Kind: not AssumptionKind.Level })
                effects.Add(gain, _scenario!.Baseline.On(given.Series, given.Level.Step));
        }
        if (_data.Has(series))
            effects.NewValues[_data.NumberOf(series)] += Uncounted(series, step);
        return effects;
    }

    /// <summary>Those of all that the earlier round had a row or a given level for.</summary>
    private SeriesEffects OfKnownRows(LevelPaths series, int step)
    {
        SeriesEffects effects = _data.NoEffects;
        effects.Add(1, _data.Shift(series, step));
        foreach ((SeriesEffects gap, double gain) in _gaps.Zip(step > 0 ? _earlier.Gains(series, step) : []))
            effects.Add(gain, gap);
        return effects;
    }

    private SeriesEffects GapChange(GivenLevel given)
    {
        (LevelPaths series, LaterLevel then) = given;
        SeriesEffects change = _data.NoEffects;
        change.Add(-1, _data.Shift(series, then.Step));
        if (!_data.Has(series) || !WasPublished(given))
            return change;
        double[] part = _data.IsPlan(series, then.Step) ? change.Plans : change.Revisions;
        foreach (LaterLevel now in _data.LevelsAhead(series).Where(level => level.Step == then.Step))
            part[_data.NumberOf(series)] += now.Value - then.Value;
        return change;
    }

    private void AddSurprises(LevelPaths series)
    {
        double most = StandardRates.Reach * series.Rates.Scale;
        Surprise before = default;
        foreach (LaterLevel level in _data.LevelsAhead(series))
        {
            GivenLevel? then = _earlier.Given.FirstOrDefault(one =>
                one.Series == series && one.Level.Step == level.Step
            );
            bool isStillAssumed =
                then is not null && _data.IsPlan(series, level.Step) && AssumptionOf(then) is not null;
            if (then is not null && (isStillAssumed || WasPublished(then) || then.Level == level))
                continue;

            // The VAR lets an outlier in its history bear on the paths only as far as its reach.
            double whole = level.Value - _earlier.Centre(series, level.Step) - OfKnownRows(series, level.Step).Total;
            double growth = whole - before.Whole;
            bool isInHistory = then is null && level.Step <= _data.LastStep;
            before = new Surprise(whole, before.Counted + (isInHistory ? Math.Clamp(growth, -most, most) : growth));
            _surprises[new GivenLevel(series, level)] = before;
        }
    }

    /// <summary>What a series' own level keeps, at a step, of its latest surprise beyond the VAR's reach.</summary>
    private double Uncounted(LevelPaths series, int step)
    {
        if (_surprises.Keys.LastOrDefault(one => one.Series == series && one.Level.Step <= step) is not { } latest)
            return 0;
        double kept = _surprises[latest].Whole - _surprises[latest].Counted;
        for (int passed = latest.Level.Step; passed < step && series.History.Rates.IsLevel; passed++)
            kept *= series.Rates.Equation.Series.Persistence;
        return kept;
    }

    private bool WasPublished(GivenLevel given) => given.Level.Noise == 0 && AssumptionOf(given) is null;

    private Assumption? AssumptionOf(GivenLevel given) =>
        _scenario
            ?.Assumptions.Where(one => one.Row == _data.LastRow + given.Level.Step)
            .Where(one => _data.IsSeries(one.Series, given.Series))
            .Select(Assumption? (one) => one)
            .FirstOrDefault();

    /// <summary>How far a new level is from what was expected, and how much of that the VAR passes on.</summary>
    private readonly record struct Surprise(double Whole, double Counted);
}
