using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>The maximum-likelihood fit of one order to one standardised series.</summary>
/// <param name="Status">Why the search for the maximum ended.</param>
/// <param name="Coefficients">Those of a(B), then those of m(B), in a(B) x = m(B) e.</param>
/// <param name="Deviance">−2 log L, less a constant that no order changes.</param>
internal readonly record struct OrderFit(FitStatus Status, double[] Coefficients, double Deviance);

/// <summary>Fits one order to many series of one length. A lane whose fit ends takes the next series.</summary>
internal static unsafe class LaneFitter
{
    public static OrderFit[] Fit(IReadOnlyList<SeriesMoments> series, ArmaOrder order)
    {
        if (order.Terms == 0)
            return [.. series.Select(WhiteNoise)];
        return Vector512.IsHardwareAccelerated ? Fit<WideLanes>(series, order) : Fit<PortableLanes>(series, order);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static OrderFit[] Fit<T>(IReadOnlyList<SeriesMoments> series, ArmaOrder order)
        where T : unmanaged, IComparableLanes<T>
    {
        using var scratch = Scratch.Open();
        var likelihood = new LaneLikelihood<T>(scratch, series[0].Length, order);
        var optimizer = new ArmaOptimizer<T>(scratch, order, likelihood.Coefficients);
        var fits = new OrderFit[series.Count];
        Span<int> seriesInLane = stackalloc int[T.Count];

        // A set of lanes has a bit for each.
        int everyLane = (1 << T.Count) - 1;
        int busy = 0;
        for (int started = 0; started < fits.Length || busy != 0; )
        {
            while (busy != everyLane && started < fits.Length)
            {
                int lane = BitOperations.TrailingZeroCount(~busy);
                optimizer.Start(lane, series[started]);
                likelihood.SetSeries(lane, series[started].Values);
                seriesInLane[lane] = started++;
                busy |= 1 << lane;
            }

            Cancellation.Check();
            int running = optimizer.Tell(likelihood.Evaluate(), likelihood.Gradient);
            for (int ended = busy & ~running; ended != 0; ended &= ended - 1)
            {
                int lane = BitOperations.TrailingZeroCount(ended);
                if (optimizer.TryStartAgain(lane, series[seriesInLane[lane]]))
                    continue;
                fits[seriesInLane[lane]] = optimizer.Result(lane);
                busy &= ~(1 << lane);
            }
        }

        return fits;
    }

    private static OrderFit WhiteNoise(SeriesMoments series) =>
        new(FitStatus.Converged, [], series.Length * PortableMath.Log(series.Length));
}
