using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Kernel.Benchmarks;

/// <summary>
/// Each kernel's arithmetic in a second, beside that of a loop that multiplies and adds in registers.
/// </summary>
internal static unsafe class PeakShare
{
    private const int Rows = 120;
    private const int Columns = 128;
    private const int PeakSteps = 1000;

    /// <summary>The best of many short trials is one that no other process interrupted.</summary>
    private const int Trials = 400;
    private const double OperationsPerTrial = 2e7;

    public static void Print()
    {
        if (Vector512.IsHardwareAccelerated)
            Print<WideLanes>();
        else
            Print<PortableLanes>();
    }

    private static void Print<T>()
        where T : unmanaged, ILanes<T>
    {
        using var scratch = Scratch.Open();
        Matrix x = scratch.Matrix(Rows, Columns);
        Matrix products = scratch.Matrix(Columns, Columns);
        double[] weights = new double[Columns];
        double[] sums = new double[Columns];

        // Zeros take as long as any other normal number.
        T* taps = scratch.Lanes<T>(4);
        T* a = scratch.Lanes<T>(4 * (Rows + 4)) + 2;
        T* b = a + Rows + 4;
        T* c = b + Rows + 4;
        T* d = c + Rows + 4;
        int lanes = Rows * T.Count;
        (string Name, double Operations, Action Run)[] kernels =
        [
            ("multiplying and adding in registers", 16 * PeakSteps * T.Count, () => *taps = Peak(*a)),
            ("Gram matrix", Rows * Columns * (Columns + 1), () => Products.OfColumns(x, 1, products)),
            ("matrix times vector", 2 * Rows * Columns, () => Kernels.Combine(x, weights.AsSpan(0, Rows), sums)),
            ("rank-two update", 4 * Columns * Columns, () => Kernels.SubtractBothProducts(products, weights, sums)),
            ("ARMA: filter", 4 * lanes, () => LaneFilters<T>.AddLags(a, b, b - 1, taps, 2, 1, Rows)),
            ("ARMA: lagged products", 8 * lanes, () =>
                LaneFilters<T>.AddLagProducts(taps, a, b, taps + 2, c, d, 2, Rows)
            ),
            ("ARMA: recursion", 16 * lanes, () => new LaneRecursion<T>(taps, 2, taps, 2).Backward(a, b, c, d, Rows)),
        ];

        double[] best = new double[kernels.Length];
        for (int trial = 0; trial < Trials; trial++)
        {
            for (int k = 0; k < kernels.Length; k++)
                best[k] = Math.Max(best[k], Rate(kernels[k].Operations, kernels[k].Run));
        }

        Console.WriteLine($"{Rows} rows, {Columns} columns, {T.Count} lanes");
        for (int k = 0; k < kernels.Length; k++)
            Console.WriteLine($"| {kernels[k].Name} | {best[k] / 1e9:0} GFLOP/s | {best[k] / best[0]:0%} |");
    }

    private static double Rate(double operations, Action run)
    {
        int repeats = (int)(OperationsPerTrial / operations);
        long started = Stopwatch.GetTimestamp();
        for (int i = 0; i < repeats; i++)
            run();
        return repeats * operations / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>Sixteen chains that do not wait for each other: eight of products and eight of sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Peak<T>(T step)
        where T : unmanaged, ILanes<T>
    {
        Chains<T> first = new(1);
        Chains<T> second = new(2);
        Chains<T> third = new(3);
        Chains<T> fourth = new(4);
        for (int i = 0; i < PeakSteps; i++)
        {
            first.Advance(step);
            second.Advance(step);
            third.Advance(step);
            fourth.Advance(step);
        }

        return (first.Total() + second.Total() + third.Total() + fourth.Total()) * step;
    }

    /// <summary>They start from different numbers, so that the compiler cannot merge them.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Chains<T>(double start)
        where T : unmanaged, ILanes<T>
    {
        private T _product = T.All(start);
        private T _otherProduct = T.All(-start);
        private T _sum = T.All(start);
        private T _otherSum = T.All(-start);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Advance(T step)
        {
            _product *= step;
            _sum += step;
            _otherProduct *= step;
            _otherSum += step;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly T Total() => _product + _otherProduct + _sum + _otherSum;
    }
}
