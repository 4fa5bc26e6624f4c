using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Runs;

namespace Armar.Studies.Comparisons;

/// <summary>
/// The pooled forecasts as evaluation takes them, on the dates that have an outcome and every method.
/// </summary>
internal sealed class ComparedSets
{
    public const string DroppedFile = "dropped.csv";

    private const string NoOutcome = "no outcome";
    private const int MostNamed = 3;

    private readonly ForecastPool _pool;
    private readonly ComparedMethods _methods;
    private readonly Timeline _timeline;
    private readonly TrackRecord? _record;
    private readonly List<Dropped> _dropped = [];

    /// <exception cref="InputException">Nothing can be compared.</exception>
    public ComparedSets(
        IReadOnlyList<ForecastFile> files,
        ForecastPool pool,
        string[] targets,
        ComparedMethods methods,
        Timeline timeline,
        TrackRecord? record
    )
    {
        _pool = pool;
        _methods = methods;
        _timeline = timeline;
        _record = record;
        foreach (string target in targets)
        {
            Occasion[] occasions = [.. pool.CasesOf(target).SelectMany(pool.At)];
            double meanChange = MeanChange(Occasion.WithOutcomes(occasions));
            var naive = new NaiveForecasts(files, occasions, timeline, record);
            foreach (ForecastCase one in pool.CasesOf(target))
                Add(one, meanChange, naive);
        }

        bool hasContest = Sets.Exists(set =>
            set.Methods.Length > 1 || set.Intervals[0].Count > 0 || set.Naive.Count > 0
        );
        bool isRecord = record is not null && (Sets.Count > 0 || Open.Count > 0);
        if (!hasContest && !isRecord)
            throw new InputException($"There is nothing to compare: {Obstacle(targets)}");
    }

    /// <summary>Those whose dates --actuals has not reached.</summary>
    public List<(ForecastCase Case, Occasion Occasion)> Open { get; } = [];

    public List<ForecastSet> Sets { get; } = [];

    public int DroppedCount => _dropped.Count;

    public Table DroppedTable()
    {
        Columns<Dropped> columns = new Columns<Dropped>()
            .Text("target", row => row.Case.Target)
            .Whole("horizon", row => row.Case.Horizon)
            .Date("date", row => _timeline.Label(row.Date))
            .Text("reason", row => row.Reason);
        bool hasNowcasts = _pool.Occasions.Keys.Any(one => one.AsOf is not null);
        return (hasNowcasts ? columns.Whole("as_of", row => row.Case.AsOf) : columns).ToTable(DroppedFile, _dropped);
    }

    /// <summary>How many of these targets have scores in an evaluation of the sets.</summary>
    public TargetTally Tally(string[] targets, EvaluationResults results)
    {
        HashSet<string> scored = [.. results.ScoredTargets];
        HashSet<string> open = [.. Open.Select(one => one.Case.Target)];
        ILookup<string, Dropped> dropped = _dropped.ToLookup(one => one.Case.Target);
        return new TargetTally("scored", Array.ConvertAll(targets, target => (target, Cause(target))));

        TargetCause? Cause(string target) =>
            scored.Contains(target) ? null
            : results.LeftOutTargets.Contains(target) ? TargetCause.LeftOut
            : !dropped.Contains(target) && open.Contains(target) ? new("open", "whose forecasts are all still open")
            : !dropped.Contains(target) ? new("no-forecasts", "with no forecast by the methods compared")
            : dropped[target].All(one => one.Reason == NoOutcome) ? new("no-outcomes", "with no outcomes")
            : new("no-shared-date", "with no date that has an outcome and every method's forecast");
    }

    public IEnumerable<Warning> Warnings() =>
        [
            .. OnDropped(),
            .. Warning.About(
                WarningCode.NoNaiveBenchmark,
                from set in Sets
                where set.Naive.Count == 0
                select new Mention($"{set.Target} at {set.Heading}", set.Target),
                cases =>
                    $"There is no naive benchmark where the files lack the outcomes known at most origins: {cases}.",
                MostNamed
            ),
            .. Warning.About(
                WarningCode.MethodAbsent,
                from set in Sets
                let absent = _methods.All.Except(set.Methods).ToArray()
                where absent.Length > 0
                select new Mention($"{set.Target} at {set.Heading} ({Figures.Some(absent, MostNamed)})", absent),
                cases => $"Some methods have no forecasts at all of {cases}, so the others are compared without them.",
                MostNamed
            ),
        ];

    private IEnumerable<Warning> OnDropped()
    {
        string[] runs = [.. _dropped.GroupBy(one => one with { Date = 0 }).Select(alike => Describe([.. alike]))];
        if (runs.Length == 0)
            yield break;
        string named = string.Join("; ", runs.Take(MostNamed)) + (runs.Length > MostNamed ? "; and more" : "");
        string text =
            $"Dropped {Figures.Count(_dropped.Count, "date")}, so that all methods are compared on the "
            + $"same ones: {named}. See {DroppedFile}.";
        yield return new Warning(WarningCode.DatesDropped, text, _dropped.Select(one => one.Case.Target));
    }

    /// <summary>The outcomes' mean absolute change in one period: the MASE's scale where the files give none.</summary>
    private static double MeanChange(Occasion[] known) =>
        known
            .Zip(known.Skip(1))
            .Where(pair => pair.Second.Date == pair.First.Date + 1)
            .Select(pair => Math.Abs(pair.Second.Outcome - pair.First.Outcome))
            .DefaultIfEmpty(double.NaN)
            .Average();

    private static PredictionIntervals[] Intervals(GivenForecast[] forecasts) =>
        [
            .. from level in forecasts.SelectMany(one => one.Column.Bounds).Select(bounds => bounds.Level).Distinct()
            let given = Array.ConvertAll(forecasts, forecast => forecast.Interval(level))
            where Array.Exists(given, interval => interval is not null)
            select new PredictionIntervals(level, ForecastSet.Blank(given.Length)) { Given = given },
        ];

    private static double[]? Pinball(GivenForecast[] forecasts, double[] outcomes)
    {
        if (!forecasts.Select(forecast => forecast.Column).Distinct().All(column => column.HasDistribution))
            return null;
        Distribution[] all = Array.ConvertAll(forecasts, forecast => forecast.Distribution());
        return PinballLoss.Of(probability => Array.ConvertAll(all, one => one.Quantile(probability)), outcomes);
    }

    private string Describe(Dropped[] alike)
    {
        string from = alike.Length == 1 ? "" : $"{alike.Length} from {_timeline.Label(alike[0].Date)} to ";
        Dropped last = alike[^1];
        return $"{last.Case.Target} at {last.Case.Heading}, {from}{_timeline.Label(last.Date)} ({last.Reason})";
    }

    private void Add(ForecastCase forecastCase, double meanChange, NaiveForecasts naive)
    {
        Occasion[] occasions = _pool.At(forecastCase);
        string[] singles = Array.FindAll(_methods.Singles, method =>
            Array.Exists(occasions, occasion => occasion.Forecasts.ContainsKey(method))
        );
        Occasion[] kept = [.. occasions.Where(occasion => IsKept(forecastCase, occasion, singles))];
        if (kept.Length == 0)
            return;

        ComparedCombination[] combinations = Array.FindAll(_methods.Combinations, one =>
            one.Members.All(singles.Contains)
        );
        string[] methods = [.. singles, .. combinations.Select(combination => combination.Name)];
        bool hasScales = Array.TrueForAll(kept, occasion => !double.IsNaN(occasion.MaseScale));
        var set = new ForecastSet(
            forecastCase.Target,
            forecastCase.Horizon,
            methods,
            Array.ConvertAll(kept, occasion => occasion.Outcome)
        )
        {
            Dates = Array.ConvertAll(kept, occasion => occasion.Date),
            KnownThrough = Array.ConvertAll(kept, occasion => occasion.KnownThrough),
            MaseScales = Array.ConvertAll(kept, occasion => hasScales ? occasion.MaseScale : meanChange),
            Label = forecastCase.Label,
            LevelScale = ScoredQuantity.Definition(forecastCase, _pool, _record)?.LevelScale(forecastCase.Horizon),
            BenchmarkName = _methods.Benchmark,
            NestingBenchmark = Array.FindAll(singles, method => _pool.Nests(method, _methods.Benchmark)),
        };
        if (_record is not null && !hasScales)
            set = set with { MaseScales = [.. kept.Select((_, place) => _record.MaseScale(set, place))] };
        foreach ((int method, string name) in singles.Index())
        {
            GivenForecast[] given = Array.ConvertAll(kept, occasion => occasion.Forecasts[name]);
            set.Forecasts[method] = Array.ConvertAll(given, forecast => forecast.Value);
            set.Selected[method] = Array.ConvertAll(given, forecast => forecast.File.SelectedAt(forecast.Position));
            set.Intervals[method] = Intervals(given);
            set.Pinball[method] = Pinball(given, set.Actuals);
        }

        Combine(set, combinations);
        Sets.Add(naive.AddTo(set, occasions));
    }

    private bool IsKept(ForecastCase forecastCase, Occasion occasion, string[] methods)
    {
        string[] lacking = Array.FindAll(methods, method => !occasion.Forecasts.ContainsKey(method));
        if (lacking.Length == methods.Length)
            return false;
        if (lacking.Length == 0 && occasion.HasOutcome)
            return true;
        if (occasion.IsOpen)
        {
            Open.Add((forecastCase, occasion));
            return false;
        }

        string reason = lacking.Length > 0 ? $"no forecast by {Figures.Some(lacking, 20)}" : NoOutcome;
        _dropped.Add(new Dropped(forecastCase, occasion.Date, reason));
        return false;
    }

    private void Combine(ForecastSet set, ComparedCombination[] combinations)
    {
        // The window counts origins, which may be several periods apart.
        long step = Spacing.CommonStep([.. set.Dates]);
        var history = new ForecastHistory(set, _methods.ErrorWindow * step);
        foreach (ComparedCombination combination in combinations)
        {
            int method = Array.IndexOf(set.Methods, combination.Name);
            Array.Fill(set.Selected[method], ForecastSet.Uncounted);
            int[] members = Array.ConvertAll(combination.Members, member => Array.IndexOf(set.Methods, member));
            history.Combine(method, combination.Pooling, members);
        }
    }

    private string Obstacle(string[] targets)
    {
        bool lacksOutcomes = _dropped.Count > 0 && _dropped.TrueForAll(one => one.Reason == NoOutcome);
        if (lacksOutcomes && _record is not null)
            return $"{_record.Source} has no outcome for any date forecast. A change needs the level before it too.";
        if (lacksOutcomes)
        {
            return "the forecasts have no outcomes. Name the data that has them with --actuals, give them in a column "
                + "'actual', or add a file that has them.";
        }

        if (_methods.Singles is [var only])
            return $"there is only one method, {only}. Give another, in the same file or a second one.";
        if (_dropped.Count == 0)
        {
            return "no two methods forecast the same target at the same horizon. "
                + $"The targets are {Figures.Some(targets)}: name them alike in every file.";
        }

        IEnumerable<Occasion> occasions = _pool.Occasions.Values.SelectMany(byDate => byDate.Values);
        IEnumerable<string> spans =
            from method in _methods.Singles
            let dates = occasions.Where(one => one.Forecasts.ContainsKey(method)).Select(one => one.Date).ToArray()
            where dates.Length > 0
            orderby dates.Length
            let span = $"{_timeline.Label(dates.Min())} to {_timeline.Label(dates.Max())}"
            select $"'{method}' has {dates.Length}, for {span}";
        return $"no date has an outcome and a forecast by every method ({string.Join("; ", spans.Take(MostNamed))}). "
            + "Check the dates and the names, or leave a method out with --methods.";
    }

    private sealed record Dropped(ForecastCase Case, int Date, string Reason);
}
