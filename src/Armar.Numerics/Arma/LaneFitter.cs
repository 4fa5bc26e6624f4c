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
internal static class LaneFitter
{
    public static OrderFit[] Fit(IReadOnlyList<SeriesMoments> series, ArmaOrder order)
    {
        if (order.Terms == 0)
            return [.. series.Select(WhiteNoise)];
        return Vector512.IsHardwareAccelerated ? Fit<WideLanes>(series, order) : Fit<PortableLanes>(series, order);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static OrderFit[] Fit<T>(IReadOnlyList<SeriesMoments> series, ArmaOrder order)
        where T : unmanaged, ILanes<T>
    {
        using var scratch = Scratch.Open();
        var likelihood = new LaneLikelihood<T>(scratch, series[0].Length, order);
        var fits = new OrderFit[series.Count];
        var optimizers = new ArmaOptimizer[Math.Min(T.Count, series.Count)];
        Span<int> seriesInLane = stackalloc int[optimizers.Length];
        Span<double> gradient = stackalloc double[order.Terms];
        const int Idle = -1;
        seriesInLane.Fill(Idle);

        for (int started = 0, finished = 0; finished < series.Count; )
        {
            for (int lane = 0; lane < optimizers.Length; lane++)
            {
                if (seriesInLane[lane] == Idle && started < series.Count)
                {
                    optimizers[lane] ??= new ArmaOptimizer(order);
                    optimizers[lane].Start(series[started]);
                    likelihood.SetSeries(lane, series[started].Values);
                    seriesInLane[lane] = started++;
                }

                if (seriesInLane[lane] != Idle)
                    likelihood.SetCoefficients(lane, optimizers[lane].Trial);
            }

            Cancellation.Check();
            likelihood.Evaluate();
            for (int lane = 0; lane < optimizers.Length; lane++)
            {
                if (seriesInLane[lane] == Idle)
                    continue;
                ArmaOptimizer optimizer = optimizers[lane];
                FitStatus status = optimizer.Tell(likelihood.Read(lane, optimizer.Trial, gradient), gradient);
                if (status == FitStatus.Running)
                    continue;
                if (status == FitStatus.NearUnitRoot && optimizer.TryStartAgain(series[seriesInLane[lane]]))
                    continue;
                fits[seriesInLane[lane]] = new OrderFit(status, optimizer.Best.ToArray(), optimizer.Deviance);
                seriesInLane[lane] = Idle;
                finished++;
            }
        }

        return fits;
    }

    private static OrderFit WhiteNoise(SeriesMoments series) =>
        new(FitStatus.Converged, [], series.Length * PortableMath.Log(series.Length));
}
