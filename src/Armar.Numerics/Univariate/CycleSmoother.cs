using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Smooths each place of a season from cycle to cycle, as each hour from day to day. A longer season adds an effect
/// for each of its places, as each hour of the week, and the last error fades as an AR(1). Several sets of weights
/// are averaged, by how well each forecast a cycle ahead. The histories in a vector must have one length.
/// </summary>
internal static unsafe class CycleSmoother<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    private const double Damping = 0.9;
    private const double MostPersistence = 0.99;

    /// <summary>The first repeats the last cycle, and the last four need the longer season.</summary>
    private static readonly Weights[] Grid =
    [
        new(Level: 1),
        new(Level: 0.5),
        new(Level: 0.2),
        new(Level: 1, Slope: 0.5),
        new(Level: 0.1, Effect: 0.3),
        new(Level: 0.4, Effect: 0.3),
        new(Level: 0.1, Effect: 0.7),
        new(Level: 0.7, Effect: 0.2),
    ];

    /// <summary>Returns the variance of the one-step errors, on the scale of the logarithms.</summary>
    /// <param name="series">Histories of at least a season.</param>
    /// <param name="logs">Their values on the <see cref="LogScale{TLanes}"/>.</param>
    /// <param name="plan">Its longer season, if it has one, is a multiple of the first.</param>
    /// <param name="prior">A positive one-step variance, which counts as one more error.</param>
    /// <param name="ahead">Gets the forecast.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Forecast(
        in SeriesLanes<TLanes> series,
        TLanes* logs,
        LanePlan plan,
        TLanes prior,
        LaneForecast<TLanes> ahead
    )
    {
        using var scratch = Scratch.Open();
        var member = new LaneForecast<TLanes>(scratch, ahead.Horizon);
        new Span<TLanes>(ahead.Points, ahead.Horizon).Clear();
        new Span<TLanes>(ahead.Variances, ahead.Horizon).Clear();
        (int season, int longSeason) = (plan.Season, plan.LongSeason);
        int count =
            longSeason > 1 ? Grid.Length
            : series.Rows > 2 * season ? Grid.Length / 2
            : 1;
        TLanes total = default;
        foreach (Weights weights in Grid.AsSpan(0, count))
        {
            TLanes variance = Smooth(logs, series.Rows, season, Math.Max(season, longSeason), weights, prior, member);
            TLanes share = TLanes.All(1) / (variance * variance * variance * variance);
            total += share;
            for (int h = 0; h < ahead.Horizon; h++)
            {
                ahead.Points[h] += share * member.Points[h];
                ahead.Variances[h] += share * member.Variances[h];
            }
        }

        TLanes oneStep = ahead.Variances[0] / total;
        for (int h = 0; h < ahead.Horizon; h++)
            ahead.Points[h] /= total;
        LogScale<TLanes>.Undo(series, ahead.Points, ahead.Horizon);
        for (int h = 0; h < ahead.Horizon; h++)
            ahead.Variances[h] = LogScale<TLanes>.UndoVariance(series, ahead.Variances[h] / total, ahead.Points[h]);
        return oneStep;
    }

    /// <summary>Forecasts with one set of weights, and returns the variance of its errors a cycle ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes Smooth(
        TLanes* values,
        int rows,
        int season,
        int longSeason,
        Weights weights,
        TLanes prior,
        LaneForecast<TLanes> ahead
    )
    {
        using var scratch = Scratch.Open();
        TLanes* levels = scratch.Lanes<TLanes>(season);
        TLanes* slopes = scratch.Lanes<TLanes>(season);
        TLanes* effects = scratch.Lanes<TLanes>(longSeason);
        int start = weights.Effect > 0 ? longSeason : season;
        for (int t = 0; t < start; t++)
            levels[t % season] += values[t] * TLanes.All((double)season / start);
        for (int t = 0; t < start; t++)
            effects[t] = values[t] - levels[t % season];

        TLanes last = default;
        TLanes squares = default;
        TLanes products = default;
        (int place, int longPlace) = (0, start % longSeason);
        for (int t = start; t < rows + ahead.Horizon; t++)
        {
            TLanes slope = slopes[place] * TLanes.All(Damping);
            TLanes level = levels[place] + slope;
            TLanes forecast = level + effects[longPlace];
            TLanes error = t < rows ? values[t] - forecast : default;
            levels[place] = level + (TLanes.All(weights.Level) * error);
            slopes[place] = slope + (TLanes.All(weights.Slope) * error);
            effects[longPlace] += TLanes.All(weights.Effect) * error;
            place = place + 1 == season ? 0 : place + 1;
            longPlace = longPlace + 1 == longSeason ? 0 : longPlace + 1;
            if (t >= rows)
            {
                ahead.Points[t - rows] = forecast;
            }
            else if (t >= longSeason)
            {
                squares += error * error;
                products += error * last;
                last = error;
            }
        }

        squares += prior;
        TLanes persistence = TLanes.Larger(products / squares, default);
        persistence = -TLanes.Larger(-persistence, TLanes.All(-MostPersistence));
        TLanes variance = squares / TLanes.All(rows - longSeason + 1);
        TLanes fade = TLanes.All(1);
        double growth = 1;
        for (int h = 0; h < ahead.Horizon; h++)
        {
            if (h > 0 && h % season == 0)
                growth += weights.Response(h / season) * weights.Response(h / season);
            fade *= persistence;
            ahead.Points[h] += fade * last;
            ahead.Variances[h] = variance * (TLanes.All(growth) - (fade * fade));
        }

        return variance;
    }

    /// <summary>The shares of an error that go to its place's level and slope, and to the longer season.</summary>
    private readonly record struct Weights(double Level, double Slope = 0, double Effect = 0)
    {
        /// <summary>About how much of an error is in the forecast some cycles later.</summary>
        public double Response(int cycles) => Level + (Slope * Math.Min(cycles * Damping, Damping / (1 - Damping)));
    }
}
