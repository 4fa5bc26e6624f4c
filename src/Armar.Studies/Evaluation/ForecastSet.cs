using System.Runtime.CompilerServices;
using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Methods;

namespace Armar.Studies.Evaluation;

/// <summary>Several methods' forecasts of one target at one horizon. Arrays run over origins, with NaN where there is none.</summary>
internal sealed class ForecastSet(string target, int horizon, string[] methods, double[] actuals)
{
    /// <summary>The count of predictors for a forecast that was made elsewhere and does not give it.</summary>
    public const int Uncounted = -1;

    public string Target => target;

    public int Horizon { get; } = horizon;

    /// <summary>How many consecutive forecasts share a period's shock: the horizon, unless origins are skipped.</summary>
    public int Overlap { get; init; } = horizon;

    public string[] Methods { get; } = methods;

    public double[] Actuals { get; } = actuals;

    /// <summary>The timeline's row of each date forecast.</summary>
    public required int[] Dates { get; init; }

    public double[][] Forecasts { get; private init; } =
    [.. methods.Select(_ => Enumerable.Repeat(double.NaN, actuals.Length).ToArray())];

    public int[][] Selected { get; private init; } = [.. methods.Select(_ => new int[actuals.Length])];

    public int[] Failed { get; private init; } = new int[methods.Length];

    public string BenchmarkName { get; init; } = Method.Benchmark;

    /// <summary>Negative if it has no forecasts of this target at this horizon.</summary>
    public int Benchmark => Array.IndexOf(Methods, BenchmarkName);

    public bool HasScores => Enumerable.Range(0, Methods.Length).Any(method => Shared(method).Length > 0);

    public bool IsEmpty => Failed.Sum() == 0 && !HasScores;

    /// <summary>The RMSFE or the MAE of some errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Score(double[] errors, Loss loss)
    {
        double sum = 0;
        foreach (double error in errors)
            sum += Losses.Of(error, loss);
        return loss == Loss.Squared ? Math.Sqrt(sum / errors.Length) : sum / errors.Length;
    }

    /// <summary>The same forecasts, of which only those for some dates are scored.</summary>
    public ForecastSet Within(Func<int, bool> isScored) =>
        new(target, Horizon, Methods, [.. Actuals.Select((actual, t) => isScored(Dates[t]) ? actual : double.NaN)])
        {
            Overlap = Overlap,
            Dates = Dates,
            Forecasts = Forecasts,
            Selected = Selected,
            Failed = Failed,
            BenchmarkName = BenchmarkName,
        };

    /// <summary>The origins at which all these methods can be scored.</summary>
    public int[] Shared(params ReadOnlySpan<int> rivals)
    {
        var origins = new List<int>(Actuals.Length);
        for (int t = 0; t < Actuals.Length; t++)
        {
            bool scored = !double.IsNaN(Actuals[t]);
            foreach (int method in rivals)
                scored &= !double.IsNaN(Forecasts[method][t]);
            if (scored)
                origins.Add(t);
        }

        return [.. origins];
    }

    public double[] Errors(int method, int[] origins) =>
        Array.ConvertAll(origins, t => Actuals[t] - Forecasts[method][t]);

    /// <summary>One method's score over another's, on the origins that they share.</summary>
    public double? Ratio(int method, int against, Loss loss = Loss.Squared)
    {
        int[] origins = Shared(method, against);
        return
            Score(Errors(method, origins), loss) / Score(Errors(against, origins), loss) is var ratio
            && double.IsFinite(ratio)
            ? ratio
            : null;
    }

    public AccuracyRow Accuracy(int method)
    {
        int[] origins = Shared(method),
            selected = Array.ConvertAll(origins, t => Selected[method][t]);
        double[] errors = Errors(method, origins);
        return origins.Length == 0
            ? new AccuracyRow(target, Horizon, Methods[method], 0, null, null, null, null, Failed[method])
            : new AccuracyRow(
                target,
                Horizon,
                Methods[method],
                origins.Length,
                Score(errors, Loss.Squared),
                Score(errors, Loss.Absolute),
                Benchmark < 0 ? null : Ratio(method, Benchmark),
                selected.Contains(Uncounted) ? null : selected.Average(),
                Failed[method]
            );
    }
}
