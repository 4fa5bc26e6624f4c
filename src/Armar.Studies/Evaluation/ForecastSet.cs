using System.Runtime.CompilerServices;
using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Methods;

namespace Armar.Studies.Evaluation;

/// <summary>What tells apart the sets of one target and horizon, such as a nowcast's as-of.</summary>
/// <param name="Column">The name of a further, last column in every table.</param>
/// <param name="Value">This set's cell in it.</param>
/// <param name="Words">What the report calls the set, in place of its horizon.</param>
internal sealed record SetLabel(string Column, int Value, string Words);

/// <summary>
/// Several methods' forecasts of one target at one horizon, whoever made them: all that evaluation reads.
/// Arrays run over methods, and then over places, one for each date forecast, with NaN where there is none.
/// </summary>
internal sealed record ForecastSet(string Target, int Horizon, string[] Methods, double[] Actuals)
{
    /// <summary>The count of predictors for a forecast that was made elsewhere and does not give it.</summary>
    public const int Uncounted = -1;

    /// <summary>The timeline's row of each date forecast, in rising order.</summary>
    public required int[] Dates { get; init; }

    /// <summary>The row of the target's latest value that each forecast could use. It determines the overlap.</summary>
    public required int[] KnownThrough { get; init; }

    public double[][] Forecasts { get; init; } = [.. Methods.Select(_ => Blank(Actuals.Length))];

    public int[][] Selected { get; init; } = [.. Methods.Select(_ => new int[Actuals.Length])];

    public int[] Failed { get; init; } = new int[Methods.Length];

    /// <summary>Each method's intervals, at as many levels as it has.</summary>
    public IReadOnlyList<PredictionIntervals>[] Intervals { get; init; } =
    [.. Methods.Select(_ => Array.Empty<PredictionIntervals>())];

    /// <summary>Each forecast's <see cref="PinballLoss"/>; null for a method that has no quantiles.</summary>
    public double[]?[] Pinball { get; init; } = new double[]?[Methods.Length];

    /// <summary>By method, probability and place, the quantiles that the study was asked to write.</summary>
    public double[][][] Quantiles { get; init; } = [.. Methods.Select(_ => Array.Empty<double[]>())];

    /// <summary>What each error is divided by in the MASE; null if that is not known.</summary>
    public double[]? MaseScales { get; init; }

    /// <summary>
    /// Forecasts that need no model. They are scored in benchmarks.csv, and not among the methods.
    /// </summary>
    public IReadOnlyList<(string Name, double[] Forecasts)> Naive { get; init; } = [];

    /// <summary>For each <c>best:</c> combination, the method that it picked at each place; negative if none.</summary>
    public Dictionary<int, int[]> Picks { get; init; } = [];

    public string BenchmarkName { get; init; } = Method.Benchmark;

    /// <summary>The methods that declare that they nest the benchmark.</summary>
    public IReadOnlyCollection<string> NestingBenchmark { get; init; } = [];

    public SetLabel? Label { get; init; }

    /// <summary>What the outcomes measure, for a chart's axis; empty if that is not known.</summary>
    public string Units { get; init; } = "";

    /// <summary>
    /// What takes an error to one of the target's level, where the outcome is an average change; else null.
    /// </summary>
    public double? LevelScale { get; init; }

    /// <summary>The places from one origin to the next. Those between them are empty by design.</summary>
    public int Step { get; init; } = 1;

    /// <summary>What a table calls the set, among its target's.</summary>
    public string Heading => Label?.Words ?? $"h = {Horizon}";

    /// <summary>Negative if it has no forecasts of this target at this horizon.</summary>
    public int Benchmark => Array.IndexOf(Methods, BenchmarkName);

    public bool HasScores => Enumerable.Range(0, Methods.Length).Any(method => Shared(method).Length > 0);

    public bool IsEmpty => Failed.Sum() == 0 && !HasScores;

    public static double[] Blank(int length) => [.. Enumerable.Repeat(double.NaN, length)];

    /// <summary>The RMSFE of some errors, or under another loss their mean size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Score(double[] errors, Loss loss)
    {
        double sum = 0;
        foreach (double error in errors)
            sum += Losses.Of(error, loss);
        return loss == Loss.Squared ? Math.Sqrt(sum / errors.Length) : sum / errors.Length;
    }

    /// <summary>The forecasts from some place on, as after a warm-up.</summary>
    public ForecastSet From(int place) =>
        place == 0
            ? this
            : this with
            {
                Actuals = Actuals[place..],
                Dates = Dates[place..],
                KnownThrough = KnownThrough[place..],
                Forecasts = Array.ConvertAll(Forecasts, values => values[place..]),
                Selected = Array.ConvertAll(Selected, values => values[place..]),
                Intervals = Array.ConvertAll(Intervals, IReadOnlyList<PredictionIntervals> (levels) =>
                    [.. levels.Select(level => level.From(place))]
                ),
                Pinball = Array.ConvertAll(Pinball, losses => losses?[place..]),
                Quantiles = Array.ConvertAll(Quantiles, all => Array.ConvertAll(all, values => values[place..])),
                Picks = Picks.ToDictionary(picks => picks.Key, picks => picks.Value[place..]),
                MaseScales = MaseScales?[place..],
                Naive = [.. Naive.Select(naive => (naive.Name, naive.Forecasts[place..]))],
            };

    /// <summary>The same forecasts, of which only those for some dates are scored.</summary>
    public ForecastSet Within(Func<int, bool> isScored) =>
        this with
        {
            Actuals = [.. Actuals.Select((actual, t) => isScored(Dates[t]) ? actual : double.NaN)],
        };

    /// <summary>
    /// The set whose errors a loss scores. Under the pinball loss each error is the forecast's loss itself, and what
    /// has no quantiles, as a naive benchmark has none, has no forecast.
    /// </summary>
    public ForecastSet Under(Loss loss) =>
        loss != Loss.Pinball
            ? this
            : this with
            {
                Actuals = Array.ConvertAll(Actuals, actual => double.IsNaN(actual) ? actual : 0),
                Forecasts = Array.ConvertAll(Pinball, losses =>
                    Array.ConvertAll(losses ?? Blank(Actuals.Length), one => -one)
                ),
                Naive = [],
            };

    /// <summary>The places at which all these methods can be scored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Shared(params ReadOnlySpan<int> rivals)
    {
        var places = new List<int>(Actuals.Length);
        for (int t = 0; t < Actuals.Length; t++)
        {
            bool scored = !double.IsNaN(Actuals[t]);
            foreach (int method in rivals)
                scored &= !double.IsNaN(Forecasts[method][t]);
            if (scored)
                places.Add(t);
        }

        return [.. places];
    }

    /// <summary>
    /// The most forecasts, among those at some places, that were outstanding at once. Two errors share a shock
    /// when the later forecast was made before the earlier one's outcome was known.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Overlap(int[] places)
    {
        int most = 1;
        int first = 0;
        for (int last = 0; last < places.Length; last++)
        {
            int known = KnownThrough[places[last]];
            while (first > 0 && Dates[places[first - 1]] > known)
                first--;
            while (first < last && Dates[places[first]] <= known)
                first++;
            most = Math.Max(most, last - first + 1);
        }

        return most;
    }

    public double[] Errors(int method, int[] places) => Errors(Forecasts[method], places);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Errors(double[] forecasts, int[] places)
    {
        double[] errors = new double[places.Length];
        for (int k = 0; k < errors.Length; k++)
            errors[k] = Actuals[places[k]] - forecasts[places[k]];
        return errors;
    }

    /// <summary>At every place.</summary>
    public double[] Errors(double[] forecasts) => Errors(forecasts, [.. Enumerable.Range(0, Actuals.Length)]);

    /// <summary>One method's score over another's, on the dates that they share.</summary>
    public double? Ratio(int method, int against, Loss loss = Loss.Squared)
    {
        int[] places = Shared(method, against);
        double ratio = Score(Errors(method, places), loss) / Score(Errors(against, places), loss);
        return double.IsFinite(ratio) ? ratio : null;
    }

    public AccuracyRow Accuracy(int method)
    {
        int[] places = Shared(method);
        var row = new AccuracyRow(
            Target,
            Horizon,
            Methods[method],
            places.Length,
            null,
            null,
            null,
            null,
            Failed[method]
        );
        if (places.Length == 0)
            return row;

        int[] selected = Array.ConvertAll(places, t => Selected[method][t]);
        double[] errors = Errors(method, places);
        double mase = MaseScales is null
            ? double.NaN
            : Score([.. places.Select((t, k) => errors[k] / MaseScales[t])], Loss.Absolute);
        return row with
        {
            Rmsfe = Score(errors, Loss.Squared),
            Mae = Score(errors, Loss.Absolute),
            RelativeRmsfe = Benchmark < 0 ? null : Ratio(method, Benchmark),
            MeanSelected = selected.Contains(Uncounted) ? null : selected.Average(),
            Bias = -errors.Average(),
            Mase = double.IsFinite(mase) ? mase : null,
        };
    }
}
