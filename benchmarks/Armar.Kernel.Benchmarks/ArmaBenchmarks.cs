using Armar.Numerics.Arma;
using BenchmarkDotNet.Attributes;

namespace Armar.Kernel.Benchmarks;

/// <summary>The time for one series of 150 periods.</summary>
[MemoryDiagnoser]
public class ArmaBenchmarks
{
    private const int Count = 128;

    private readonly double[][] _series = Series.Persistent(Count, 150);

    public static IReadOnlyList<ArmaFit> FitTwoTwo(double[][] series) =>
        ArmaFilter.FitEach(
            series,
            new ArmaOptions
            {
                Search = OrderSearch.Fixed,
                MaxP = 2,
                MaxQ = 2,
            }
        );

    [Benchmark(Baseline = true, OperationsPerInvoke = Count)]
    public IReadOnlyList<ArmaFit> OneOrder() => FitTwoTwo(_series);

    [Benchmark(OperationsPerInvoke = Count)]
    public IReadOnlyList<ArmaFit> StepwiseSearch() => ArmaFilter.FitEach(_series);

    [Benchmark(OperationsPerInvoke = Count)]
    public ArmaFit[] StepwiseSearchOneLane() => Array.ConvertAll(_series, series => ArmaFilter.Fit(series));
}
