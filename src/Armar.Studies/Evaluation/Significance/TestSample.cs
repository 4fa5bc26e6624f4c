using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Two methods' errors on the dates that they share.</summary>
internal readonly record struct ErrorPair(double[] Tested, double[] Other, int Overlap)
{
    public SampleSize Size => new(Tested.Length, Overlap);
}

/// <summary>All that a test may read of a set of forecasts. Methods are indices.</summary>
internal sealed class TestSample
{
    private static readonly AccuracyTest NothingShared = AccuracyTest.Undefined("the methods share no forecast");

    private readonly double[][] _errors;
    private readonly double[][] _commonErrors;
    private readonly int[] _counts;
    private readonly Func<int[], int> _overlapAt;
    private MeanLossDraws? _meanLosses;

    /// <param name="errors">By method and place; NaN where there is none.</param>
    /// <param name="overlapAt">The overlap of the forecasts at some places.</param>
    public TestSample(double[][] errors, Func<int[], int> overlapAt)
    {
        _errors = errors;
        _overlapAt = overlapAt;
        _counts = Array.ConvertAll(errors, ofMethod => ofMethod.Count(error => !double.IsNaN(error)));
        WithForecasts = [.. Enumerable.Range(0, errors.Length).Where(method => _counts[method] > 0)];
        Common = WithForecasts.Length == 0 ? [] : Shared(WithForecasts);
        CommonSize = new SampleSize(Common.Length, overlapAt(Common));
        _commonErrors = Array.ConvertAll(errors, ofMethod => At(ofMethod, Common));
    }

    public int Methods => _errors.Length;

    /// <summary>Negative if it is not among the methods.</summary>
    public required int Benchmark { get; init; }

    public required Func<int, bool> NestsBenchmark { get; init; }

    /// <summary>The methods that have forecasts.</summary>
    public int[] WithForecasts { get; }

    /// <summary>The places at which all of them have one.</summary>
    public int[] Common { get; }

    public SampleSize CommonSize { get; }

    /// <summary>The methods that are tested against the benchmark.</summary>
    public IEnumerable<int> Challengers =>
        Enumerable.Range(0, Methods).Where(method => Benchmark >= 0 && method != Benchmark);

    public double[] CommonErrors(int method) => _commonErrors[method];

    /// <summary>Drawn once for all tests among many methods. Null if the common dates are too few.</summary>
    public MeanLossDraws? MeanLosses(CosineDraws draws, Loss loss) =>
        _meanLosses ??= draws.For(Array.ConvertAll(WithForecasts, CommonErrors), CommonSize.Overlap, loss);

    public ErrorPair Pair(int method, int against)
    {
        if (_counts[method] == Common.Length && _counts[against] == Common.Length)
            return new ErrorPair(_commonErrors[method], _commonErrors[against], CommonSize.Overlap);
        int[] places = Shared([method, against]);
        return new ErrorPair(At(_errors[method], places), At(_errors[against], places), _overlapAt(places));
    }

    /// <summary>Tests two methods on the dates that they share.</summary>
    public TestResult Test(int method, int against, Func<ErrorPair, AccuracyTest> test)
    {
        ErrorPair pair = Pair(method, against);
        return new TestResult(method, against, pair.Tested.Length == 0 ? NothingShared : test(pair), pair.Size);
    }

    /// <summary>A result for every method, by a test that takes the methods' errors on their common dates.</summary>
    public IEnumerable<TestResult> TestTogether(int against, Func<double[][], AccuracyTest[]?> test)
    {
        var tests = new AccuracyTest[Methods];
        bool isAlone = WithForecasts.Length == 1;
        Array.Fill(tests, isAlone ? AccuracyTest.Undefined("only one method has forecasts") : NothingShared);
        if (!isAlone && Common.Length > 0)
        {
            AccuracyTest[]? found = test(Array.ConvertAll(WithForecasts, CommonErrors));
            string note = Common.Length < _counts.Max() ? $"on the {Common.Length} dates that all methods share" : "";
            foreach ((int k, int method) in WithForecasts.Index())
                tests[method] = found?[k].Noted(note) ?? AccuracyTest.TooFew(Common.Length, CommonSize.Overlap);
        }

        return tests.Select((result, method) => new TestResult(method, against, result, CommonSize));
    }

    private static double[] At(double[] values, int[] places) => Array.ConvertAll(places, t => values[t]);

    private int[] Shared(int[] methods) =>
        [
            .. Enumerable
                .Range(0, _errors[0].Length)
                .Where(t => Array.TrueForAll(methods, method => !double.IsNaN(_errors[method][t]))),
        ];
}
