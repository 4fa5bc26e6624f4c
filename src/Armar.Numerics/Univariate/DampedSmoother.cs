using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Exponential smoothing of the distance from a line. The distance may have a damped slope of its own, or decay
/// towards the line. Each lane takes the weights, from a small grid, with the least squared one-step errors.
/// </summary>
internal static unsafe class DampedSmoother<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    private const double Damping = 0.9;

    /// <summary>The distance persists, with or without a slope.</summary>
    public static void Trending(
        in SeriesLanes<TLanes> series,
        TLanes* values,
        in LaneLine<TLanes> line,
        LaneForecast<TLanes> ahead
    ) => Forecast(series, values, line, [(0, 1), (0.2, 1)], ahead);

    /// <summary>The distance decays, quickly or slowly.</summary>
    public static void Reverting(
        in SeriesLanes<TLanes> series,
        TLanes* values,
        in LaneLine<TLanes> line,
        LaneForecast<TLanes> ahead
    ) => Forecast(series, values, line, [(0, 0.7), (0, 0.95)], ahead);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Forecast(
        in SeriesLanes<TLanes> series,
        TLanes* values,
        in LaneLine<TLanes> line,
        ReadOnlySpan<(double Beta, double Persistence)> grid,
        LaneForecast<TLanes> ahead
    )
    {
        using var scratch = Scratch.Open();
        TLanes* distances = scratch.UnclearedLanes<TLanes>(series.Rows);
        TLanes row = default;
        for (int t = 0; t < series.Rows; t++, row += TLanes.All(1))
            distances[t] = values[t] - line.At(TLanes.Larger(row, series.Starts));

        var best = new Fit { Squares = TLanes.All(double.PositiveInfinity) };
        foreach ((double beta, double persistence) in grid)
            TryAlphas(series, distances, beta, persistence, ref best);
        Extend(series, best, line, ahead);
    }

    /// <summary>Four recursions at once hide the latency of each one's steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TryAlphas(
        in SeriesLanes<TLanes> series,
        TLanes* distances,
        double beta,
        double persistence,
        ref Fit best
    )
    {
        var first = new State { Level = distances[0] };
        State second = first;
        State third = first;
        State fourth = first;
        if (beta > 0)
        {
            for (int t = 1; t < series.Rows; t++)
            {
                first.ObserveWithSlope(distances[t], 0.1, beta);
                second.ObserveWithSlope(distances[t], 0.3, beta);
                third.ObserveWithSlope(distances[t], 0.6, beta);
                fourth.ObserveWithSlope(distances[t], 1, beta);
            }
        }
        else
        {
            TLanes row = TLanes.All(1);
            for (int t = 1; t < series.Rows; t++, row += TLanes.All(1))
            {
                // Nothing decays until a history has begun, so the rows before it have no errors.
                TLanes kept = TLanes.IfAbove(row, series.Starts, TLanes.All(persistence), TLanes.All(1));
                first.Observe(distances[t], 0.1, kept);
                second.Observe(distances[t], 0.3, kept);
                third.Observe(distances[t], 0.6, kept);
                fourth.Observe(distances[t], 1, kept);
            }
        }

        best.KeepBetter(first, 0.1, beta, persistence);
        best.KeepBetter(second, 0.3, beta, persistence);
        best.KeepBetter(third, 0.6, beta, persistence);
        best.KeepBetter(fourth, 1, beta, persistence);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Extend(
        in SeriesLanes<TLanes> series,
        in Fit fit,
        in LaneLine<TLanes> line,
        LaneForecast<TLanes> ahead
    )
    {
        TLanes oneStep = fit.Squares / (series.Lengths - TLanes.All(1));
        TLanes variance = oneStep;
        (TLanes level, TLanes slope) = (fit.Level, fit.Slope);
        (TLanes response, TLanes slopeResponse) = (fit.Alpha, fit.Alpha * fit.Beta);
        for (int h = 0; h < ahead.Horizon; h++)
        {
            slope *= TLanes.All(Damping);
            level = (fit.Persistence * level) + slope;
            ahead.Points[h] = line.At(TLanes.All(series.Rows + h)) + level;
            ahead.Variances[h] = variance;
            slopeResponse *= TLanes.All(Damping);
            response = (fit.Persistence * response) + slopeResponse;
            variance += oneStep * response * response;
        }
    }

    private struct State
    {
        public TLanes Level;
        public TLanes Slope;
        public TLanes Squares;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Observe(TLanes value, double alpha, TLanes persistence)
        {
            TLanes forecast = persistence * Level;
            TLanes error = value - forecast;
            Level = forecast + (TLanes.All(alpha) * error);
            Squares += error * error;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void ObserveWithSlope(TLanes value, double alpha, double beta)
        {
            Slope *= TLanes.All(Damping);
            TLanes forecast = Level + Slope;
            TLanes error = value - forecast;
            TLanes step = TLanes.All(alpha) * error;
            Level = forecast + step;
            Slope += TLanes.All(beta) * step;
            Squares += error * error;
        }
    }

    private struct Fit
    {
        public TLanes Level;
        public TLanes Slope;
        public TLanes Squares;
        public TLanes Alpha;
        public TLanes Beta;
        public TLanes Persistence;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void KeepBetter(State state, double alpha, double beta, double persistence)
        {
            Level = TLanes.IfAbove(Squares, state.Squares, state.Level, Level);
            Slope = TLanes.IfAbove(Squares, state.Squares, state.Slope, Slope);
            Alpha = TLanes.IfAbove(Squares, state.Squares, TLanes.All(alpha), Alpha);
            Beta = TLanes.IfAbove(Squares, state.Squares, TLanes.All(beta), Beta);
            Persistence = TLanes.IfAbove(Squares, state.Squares, TLanes.All(persistence), Persistence);
            Squares = TLanes.IfAbove(Squares, state.Squares, state.Squares, Squares);
        }
    }
}
