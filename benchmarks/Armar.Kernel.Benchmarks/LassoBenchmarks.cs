using Armar.Numerics.Lasso;
using BenchmarkDotNet.Attributes;

namespace Armar.Kernel.Benchmarks;

[MemoryDiagnoser]
public class LassoBenchmarks
{
    private double[][] _columns = [];
    private double[] _response = [];

    [Params("150 x 150", "120 x 400", "120 x 4000")]
    public string Shape { get; set; } = "";

    /// <summary>With no cap on the non-zeros, as glmnet runs by default.</summary>
    public static IReadOnlyList<LassoFit> WholePath(double[][] columns, double[] response) =>
        LassoRegression.Path(columns, response, new LassoOptions { MaxSelected = response.Length });

    [GlobalSetup]
    public void Draw()
    {
        int[] size = Array.ConvertAll(Shape.Split('x'), int.Parse);
        double[][] series = Series.Persistent(size[1] + 1, size[0]);
        (_columns, _response) = (
            series[1..],
            [.. Enumerable.Range(0, size[0]).Select(t => series.Take(11).Sum(values => values[t]))]
        );
    }

    [Benchmark(Baseline = true)]
    public IReadOnlyList<LassoFit> WholePath() => WholePath(_columns, _response);

    [Benchmark]
    public LassoFit ChosenByBic() => LassoRegression.Fit(_columns, _response);
}
