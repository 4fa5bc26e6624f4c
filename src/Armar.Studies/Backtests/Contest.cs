using Armar.Numerics.Evaluation;
using Armar.Numerics.Methods;

namespace Armar.Studies.Backtests;

/// <summary>Several methods' forecasts of one target at one horizon. Arrays run over origins, with NaN where there is none.</summary>
internal sealed class Contest(string target, int horizon, string[] methods, double[] actuals)
{
    public string Target => target;

    public int Horizon => horizon;

    public string[] Methods => methods;

    public double[] Actuals => actuals;

    public double[][] Forecasts { get; } = [.. methods.Select(_ => Enumerable.Repeat(double.NaN, actuals.Length).ToArray())];

    public int[][] Selected { get; } = [.. methods.Select(_ => new int[actuals.Length])];

    public int[] Failed { get; } = new int[methods.Length];

    public int Benchmark => Array.IndexOf(methods, Method.Benchmark);

    public bool IsEmpty => Failed.Sum() == 0 && Enumerable.Range(0, methods.Length).All(method => Shared(method).Length == 0);

    /// <summary>The origins at which all these methods can be scored.</summary>
    public int[] Shared(params ReadOnlySpan<int> rivals)
    {
        var origins = new List<int>(actuals.Length);
        for (int t = 0; t < actuals.Length; t++)
        {
            bool scored = !double.IsNaN(actuals[t]);
            foreach (int method in rivals)
                scored &= !double.IsNaN(Forecasts[method][t]);
            if (scored)
                origins.Add(t);
        }

        return [.. origins];
    }

    public double[] Errors(int method, int[] origins) => Array.ConvertAll(origins, t => actuals[t] - Forecasts[method][t]);

    /// <summary>One method's RMSFE over another's, on the origins that they share.</summary>
    public double? Ratio(int method, int against)
    {
        int[] origins = Shared(method, against);
        return Rmsfe(Errors(method, origins)) / Rmsfe(Errors(against, origins)) is { } ratio && double.IsFinite(ratio) ? ratio : null;
    }

    public AccuracyRow Accuracy(int method)
    {
        int[] origins = Shared(method);
        double[] errors = Errors(method, origins);
        return origins.Length == 0
            ? new AccuracyRow(target, horizon, methods[method], 0, null, null, null, null, Failed[method])
            : new AccuracyRow(target, horizon, methods[method], origins.Length, Rmsfe(errors), errors.Average(Math.Abs),
                Benchmark < 0 ? null : Ratio(method, Benchmark), origins.Average(t => Selected[method][t]), Failed[method]);
    }

    public AccuracyTest DieboldMarianoTest(int method, int against)
    {
        int[] origins = Shared(method, against);
        return origins.Length == 0 ? AccuracyTest.Undefined("the methods share no forecast") : DieboldMariano.Test(Errors(method, origins), Errors(against, origins), horizon);
    }

    private static double? Rmsfe(double[] errors) => errors.Length == 0 ? null : Math.Sqrt(errors.Average(error => error * error));
}
