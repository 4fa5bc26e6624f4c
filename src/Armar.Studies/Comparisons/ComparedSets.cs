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
    private readonly List<Dropped> _dropped = [];

    /// <exception cref="InputException">Nothing can be compared.</exception>
    public ComparedSets(
        IReadOnlyList<ForecastFile> files,
        ForecastPool pool,
        string[] targets,
        ComparedMethods methods,
        Timeline timeline
    )
    {
        _pool = pool;
        _methods = methods;
        _timeline = timeline;
        ILookup<string, int> horizons = pool.Occasions.Keys.ToLookup(key => key.Target, key => key.Horizon);
        foreach (string target in targets)
        {
            Occasion[] occasions = [.. horizons[target].Order().SelectMany(horizon => pool.At(target, horizon))];
            double meanChange = MeanChange(Occasion.WithOutcomes(occasions));
            var naive = new NaiveForecasts(files, occasions, timeline);
            foreach (int horizon in horizons[target].Order())
                Add(target, horizon, meanChange, naive);
        }

        if (!Sets.Exists(set => set.Methods.Length > 1 || set.Intervals[0].Count > 0 || set.Naive.Count > 0))
            throw new InputException($"There is nothing to compare: {Obstacle(targets)}");
    }

    public List<ForecastSet> Sets { get; } = [];

    public int DroppedCount => _dropped.Count;

    public Table DroppedTable() =>
        new Columns<Dropped>()
            .Text("target", row => row.Target)
            .Whole("horizon", row => row.Horizon)
            .Date("date", row => _timeline.Label(row.Date))
            .Text("reason", row => row.Reason)
            .ToTable(DroppedFile, _dropped);

    /// <summary>How many of these targets have scores in an evaluation of the sets.</summary>
    public TargetTally Tally(string[] targets, EvaluationResults results)
    {
        HashSet<string> scored = [.. results.ScoredTargets];
        ILookup<string, Dropped> dropped = _dropped.ToLookup(one => one.Target);
        return new TargetTally("scored", Array.ConvertAll(targets, target => (target, Cause(target))));

        TargetCause? Cause(string target) =>
            scored.Contains(target) ? null
            : results.LeftOutTargets.Contains(target) ? TargetCause.LeftOut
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
        yield return new Warning(WarningCode.DatesDropped, text, _dropped.Select(one => one.Target));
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
        return $"{last.Target} at h = {last.Horizon}, {from}{_timeline.Label(last.Date)} ({last.Reason})";
    }

    private void Add(string target, int horizon, double meanChange, NaiveForecasts naive)
    {
        Occasion[] occasions = _pool.At(target, horizon);
        string[] singles = Array.FindAll(_methods.Singles, method =>
            Array.Exists(occasions, occasion => occasion.Forecasts.ContainsKey(method))
        );
        Occasion[] kept = [.. occasions.Where(occasion => IsKept(target, horizon, occasion, singles))];
        if (kept.Length == 0)
            return;

        ComparedCombination[] combinations = Array.FindAll(_methods.Combinations, one =>
            one.Members.All(singles.Contains)
        );
        string[] methods = [.. singles, .. combinations.Select(combination => combination.Name)];
        bool hasScales = Array.TrueForAll(kept, occasion => !double.IsNaN(occasion.MaseScale));
        var set = new ForecastSet(target, horizon, methods, Array.ConvertAll(kept, occasion => occasion.Outcome))
        {
            Dates = Array.ConvertAll(kept, occasion => occasion.Date),
            KnownThrough = Array.ConvertAll(kept, occasion => occasion.KnownThrough),
            MaseScales = Array.ConvertAll(kept, occasion => hasScales ? occasion.MaseScale : meanChange),
            BenchmarkName = _methods.Benchmark,
            NestingBenchmark = Array.FindAll(singles, method => _pool.Nests(method, _methods.Benchmark)),
        };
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

    private bool IsKept(string target, int horizon, Occasion occasion, string[] methods)
    {
        string[] lacking = Array.FindAll(methods, method => !occasion.Forecasts.ContainsKey(method));
        if (lacking.Length == methods.Length)
            return false;
        if (lacking.Length == 0 && occasion.Outcomes.Count > 0)
            return true;
        string reason = lacking.Length > 0 ? $"no forecast by {Figures.Some(lacking, 20)}" : NoOutcome;
        _dropped.Add(new Dropped(target, horizon, occasion.Date, reason));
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
        if (_methods.Singles is [var only])
            return $"there is only one method, {only}. Give another, in the same file or a second one.";
        if (_dropped.Count == 0)
        {
            return "no two methods forecast the same target at the same horizon. "
                + $"The targets are {Figures.Some(targets)}: name them alike in every file.";
        }

        if (_dropped.TrueForAll(one => one.Reason == NoOutcome))
            return "the forecasts have no outcomes. Give them in a column 'actual', or add a file that has them.";
        IEnumerable<Occasion> occasions = _pool.Occasions.Values.SelectMany(byDate => byDate.Values);
        IEnumerable<string> spans =
            from method in _methods.Singles
            let dates = occasions.Where(one => one.Forecasts.ContainsKey(method)).Select(one => one.Date).ToArray()
            orderby dates.Length
            let span = $"{_timeline.Label(dates.Min())} to {_timeline.Label(dates.Max())}"
            select $"'{method}' has {dates.Length}, for {span}";
        return $"no date has an outcome and a forecast by every method ({string.Join("; ", spans.Take(MostNamed))}). "
            + "Check the dates and the names, or leave a method out with --methods.";
    }

    private sealed record Dropped(string Target, int Horizon, int Date, string Reason);
}
