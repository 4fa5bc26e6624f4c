using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>Gives pooled forecasts their outcomes from --actuals, each in the measure that its run forecast.</summary>
internal sealed class TrackRecord
{
    private readonly ForecastPool _pool;
    private readonly Timeline _timeline;
    private readonly OutcomeRelease _wanted;
    private readonly Dictionary<string, ActualSeries> _series = [];
    private readonly Dictionary<ForecastCase, TargetDefinition> _definitions = [];
    private readonly Dictionary<(SourceRun Run, string Target, Observations Release), Revision> _revisions = [];
    private readonly List<string> _absent = [];

    /// <exception cref="InputException">The data cannot be read, or lacks the targets at their frequency.</exception>
    public TrackRecord(ComparisonInput input, ForecastPool pool, string[] targets, Timeline timeline)
    {
        if (input.Runs.FirstOrDefault(run => run is { IsIndependent: true }) is { } independent)
        {
            throw input.Settings.Error(
                ComparisonKeys.Actuals,
                $"{independent.Folder} is a run of independent series, which only 'armar compare' scores, across them. "
                    + "Use that command, without --independent false."
            );
        }

        if (input.Runs.All(run => run is null) && input.Files.FirstOrDefault(file => file.IsArmars) is { } loose)
        {
            throw new InputException(
                $"{loose.Path} is a run's table, which does not say how its targets were transformed. Name its folder "
                    + "instead, so that the outcomes can be worked out alike."
            );
        }

        (_pool, _timeline, Source) = (pool, timeline, input.Actuals!);
        _wanted = input.Settings.Read(ComparisonKeys.Outcomes);
        FindSeries(input, targets);
        foreach (ForecastCase one in targets.SelectMany(pool.CasesOf))
        {
            _definitions[one] = SharedDefinition(one);
            if (_series.TryGetValue(one.Target, out ActualSeries? series))
                Array.ForEach(pool.At(one), occasion => Measure(one, occasion, series));
        }
    }

    public string Source { get; }

    public List<string> Notes { get; } = [];

    /// <summary>Says which release the outcomes are.</summary>
    public string Sentence =>
        !_series.Values.Any(series => series.HasReleases) ? "The outcomes include any revisions since."
        : _wanted == OutcomeRelease.First ? "The outcomes are the first releases; --outcomes latest takes the latest."
        : "The outcomes are those of the latest release.";

    public TargetDefinition Definition(ForecastCase one) => _definitions[one];

    /// <summary>The outcomes at a set's horizon that had come about when one of its forecasts was made.</summary>
    public double[] OutcomesKnown(ForecastSet set, int place) => Known(set, place, set.Label is null ? set.Horizon : 1);

    /// <summary>The mean absolute change in the outcome of one period, until a forecast was made.</summary>
    public double MaseScale(ForecastSet set, int place)
    {
        double[] known = Known(set, place, horizon: 1);
        return known
            .Zip(known.Skip(1), (earlier, later) => Math.Abs(later - earlier))
            .DefaultIfEmpty(double.NaN)
            .Average();
    }

    public IEnumerable<Warning> Warnings() =>
        [
            .. Warning.About(WarningCode.TargetLeftOut, _absent, names => $"{Source} has no series {names}."),
            .. OnRevisions(
                revision => revision.Factor != 1,
                cases =>
                    $"{Source} has another base or unit than the data of some runs: {cases}. Their forecasts were "
                    + "converted to it."
            ),
            .. OnRevisions(
                revision => revision.IsLarge,
                cases =>
                    $"{Source} has very different past values from the data of some runs: {cases}. "
                    + "Check that it has the "
                    + "same series, untransformed."
            ),
        ];

    /// <summary>A few days may miss every weekend by chance, so days of either kind go together.</summary>
    private static bool HaveOneFrequency(Timeline one, Timeline other) =>
        one.Step == other.Step
        && (
            one.Frequency == other.Frequency
            || (one.Frequency, other.Frequency)
                is
                    (Frequency.Daily, Frequency.BusinessDaily)
                    or
                    (Frequency.BusinessDaily, Frequency.Daily)
        );

    private IEnumerable<Warning> OnRevisions(Func<Revision, bool> applies, Func<string, string> sentence) =>
        Warning.About(
            WarningCode.UnitsChanged,
            from pair in _revisions
            where applies(pair.Value)
            let factor = pair.Value.IsLarge ? "" : $" (times {Figures.Significant(pair.Value.Factor, 3)})"
            select new Mention($"{pair.Key.Target} in {pair.Key.Run.Folder}{factor}", pair.Key.Target),
            sentence,
            mostNamed: 3
        );

    private void FindSeries(ComparisonInput input, string[] targets)
    {
        Panel[] panels = [.. DataFiles.Read([Source], input.ForActuals).Select(part => part.Panel)];
        IEnumerable<string> notes = panels.SelectMany(panel =>
            panel.Notes.Where(note => note != panel.IndependentAdvice)
        );
        Notes.AddRange(notes.Distinct().Select(note => $"{Source}: {note}"));
        string[] names = [.. panels.SelectMany(panel => panel.Names).Distinct()];
        bool isUnnamed = input.Files.All(file => file.Targets is null) && names.Length == 1;
        foreach (string target in targets)
        {
            Series[] named =
            [
                .. panels.Select(panel => panel.FindSeries(isUnnamed ? names[0] : target)).OfType<Series>(),
            ];
            if (Array.Find(named, series => HaveOneFrequency(series.Timeline, _timeline)) is { } found)
            {
                _series[target] = new ActualSeries(found, _wanted);
                continue;
            }

            if (named.Length > 0)
            {
                throw input.Settings.Error(
                    ComparisonKeys.Actuals,
                    $"{target} is {named[0].Timeline.Cadence} in {Source}, but its forecasts are {_timeline.Cadence}. "
                        + "Name data of the frequency that was forecast."
                );
            }

            _absent.Add(target);
        }

        if (_series.Count == 0)
        {
            throw input.Settings.Error(
                ComparisonKeys.Actuals,
                $"{Source} has no series {Figures.Some(targets)}. {Spelling.Advice(targets[0], names)}"
            );
        }
    }

    /// <summary>A table is taken to forecast what a run of the same target does, or else the level.</summary>
    private TargetDefinition SharedDefinition(ForecastCase one)
    {
        (SourceRun Run, TargetDefinition Definition)[] kinds =
        [
            .. _pool
                .Definitions(one)
                .DistinctBy(run => (run.Definition.Transform, run.Definition.Averages && one.Horizon > 1)),
        ];
        if (kinds is [var first, var second, ..])
        {
            throw new InputException(
                $"{first.Run.Folder} and {second.Run.Folder} forecast different things of {one.Target}: "
                    + $"{Words(first.Definition)}, and {Words(second.Definition)}. Score them apart, or leave it out "
                    + "with --target. --transform and --target-form keep later rounds alike."
            );
        }

        return kinds
            .Concat(_pool.CasesOf(one.Target).SelectMany(_pool.Definitions))
            .Select(run => run.Definition)
            .FirstOrDefault(new TargetDefinition(new Transform(1), TargetForm.Point, _timeline.RowsPerYear));

        string Words(TargetDefinition definition) =>
            $"{DesignDescription.Outcome(definition, _timeline.Frequency)} (code {definition.Transform.Code})";
    }

    /// <summary>The data's own calendar says how many of its rows make a year.</summary>
    private TargetDefinition InActuals(ForecastCase one) =>
        _definitions[one] with
        {
            RowsPerYear = _series[one.Target].Timeline.RowsPerYear,
        };

    private void Measure(ForecastCase one, Occasion occasion, ActualSeries series)
    {
        occasion.IsOpen = series.EndsBefore(_timeline, occasion.Date);
        foreach ((string method, GivenForecast forecast) in occasion.Forecasts)
        {
            if (QuotedFigure.Of(forecast, _definitions[one], _timeline) is { } figure)
                occasion.Quoted[method] = figure;
        }
        if (series.Row(_timeline.Label(occasion.Date)) is not { } date)
            return;

        // Holidays that a live forecast could not foresee leave fewer rows between the two dates.
        int horizon = one.AsOf is null ? date - series.Row(_timeline.Label(occasion.Origin)) ?? one.Horizon : 1;
        TargetDefinition definition = InActuals(one);
        if (series.Release(definition, date, horizon) is not { } release)
            return;
        double knownChange = LatestChangeKnown(one, occasion, release);
        occasion.Measured =
            ActualSeries.Outcome(release, definition, date, horizon)
            + definition.ForRevision(knownChange, definition.ChangeAt(release, date - horizon), horizon);
        foreach ((string method, GivenForecast forecast) in occasion.Forecasts)
        {
            double factor = forecast.File.Run is { IsBacktest: false, HasJournal: true } run
                ? RevisionSince(run, one.Target, release, definition.Transform).Factor
                : 1;
            Rebase(forecast, definition.Transform, factor);
            if (occasion.Quoted.TryGetValue(method, out QuotedFigure? figure))
                occasion.Quoted[method] = figure.Against(release, series.Timeline, date, factor);
        }
    }

    /// <summary>The change up to the origin as a round had it, in a release's base; NaN without a round.</summary>
    private double LatestChangeKnown(ForecastCase one, Occasion occasion, Observations release)
    {
        SourceRun? round = occasion
            .Forecasts.Values.Select(forecast => forecast.File.Run)
            .LastOrDefault(run => run is { IsBacktest: false, IsNowcast: false, HasJournal: true });
        Series? known = round?.Panel.FindSeries(one.Target);
        if (known?.Timeline.Find(_timeline.Label(occasion.Origin)) is not { } row)
            return double.NaN;
        TargetDefinition definition = InActuals(one);
        double factor = RevisionSince(round!, one.Target, release, definition.Transform).Factor;
        return factor * definition.ChangeAt(known.Levels, row);
    }

    private static void Rebase(GivenForecast forecast, Transform transform, double factor)
    {
        if (factor == 1)
            return;
        foreach (double[] values in forecast.File.InTargetsUnits)
        {
            ref double value = ref values[forecast.Position];
            value = transform.TakesLogs ? value + PortableMath.Log(factor) : value * factor;
        }
    }

    private Revision RevisionSince(SourceRun run, string target, Observations release, Transform transform) =>
        _revisions.GetOrAdd((run, target, release), _ =>
        {
            if (run.Panel.FindSeries(target) is not { } known)
                return Revision.None;
            Revision revision = Revision.Between(known, release, _series[target].Row);

            // Growth is the same in any base.
            return transform.Code >= 5 ? revision with { Factor = 1 } : revision;
        });

    private double[] Known(ForecastSet set, int place, int horizon)
    {
        ActualSeries series = _series[set.Target];
        TargetDefinition definition = InActuals(ForecastCase.Of(set));
        int date = series.Row(_timeline.Label(set.Dates[place]))!.Value;
        int last = series.Row(_timeline.Label(set.KnownThrough[place]))
            ?? (date - set.Dates[place] + set.KnownThrough[place]);
        return series.OutcomesThrough(last, definition, horizon);
    }
}
