using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Numerics.Univariate;

/// <summary>Seasonal ARIMA with automatic orders, as in Hyndman and Khandakar (2008).</summary>
internal sealed record ArimaModel : LikelihoodModel
{
    /// <summary>Older values are left out, unless they are within <see cref="SeasonsKept"/> seasons.</summary>
    private const int ValuesKept = 1000;
    private const int SeasonsKept = 10;

    protected override void Forecast<T>(double[] values, int season, Span<double> points, Span<double> spreads)
    {
        values = values[Math.Max(0, values.Length - Math.Max(ValuesKept, SeasonsKept * season))..];
        (int[] lags, double[] differences) = ArimaDifferences.Choose(values, season);
        double[] centred = [.. differences];
        double mean = Kernels.Centre(centred);
        double deviation = Math.Sqrt(Kernels.Dot(centred, centred) / centred.Length);
        if (deviation < ArimaDifferences.Rounding)
        {
            points.Fill(mean);
        }
        else
        {
            Kernels.Scale(differences, 1 / deviation);
            ArimaFit fit = ArimaSearch<T>.Choose(
                differences,
                mean / deviation,
                season,
                allowsConstant: lags.Length < 2
            );
            double shocks = ForecastDifferences(fit, differences, points);
            Kernels.Scale(points, deviation);
            Spreads(fit, lags, shocks * deviation, spreads);
        }

        Integrate(values, lags, points);
    }

    /// <summary>Returns the standard deviation of the shocks.</summary>
    private static double ForecastDifferences(ArimaFit fit, double[] differences, Span<double> forecasts)
    {
        double[] centred = Array.ConvertAll(differences, difference => difference - fit.Constant);
        double[] errors = new double[centred.Length];
        Innovations.Filter(centred, [.. fit.Ar, .. fit.Ma], new(fit.Ar.Length, fit.Ma.Length), errors, forecasts);
        foreach (ref double forecast in forecasts)
            forecast += fit.Constant;
        return Math.Sqrt(Kernels.Dot(errors, errors) / (errors.Length - fit.Order.Parameters));
    }

    /// <summary>Sums the squares of the series' responses to a shock.</summary>
    private static void Spreads(ArimaFit fit, int[] lags, double shocks, Span<double> spreads)
    {
        double[] responses = new double[spreads.Length];
        for (int h = 0; h < responses.Length; h++)
        {
            responses[h] = h == 0 ? 1 : fit.Ma.ElementAtOrDefault(h - 1);
            for (int lag = 1; lag <= Math.Min(h, fit.Ar.Length); lag++)
                responses[h] -= fit.Ar[lag - 1] * responses[h - lag];
        }

        Integrate(new double[lags.Sum()], lags, responses);
        double squares = 0;
        for (int h = 0; h < responses.Length; h++)
        {
            squares += responses[h] * responses[h];
            spreads[h] = shocks * Math.Sqrt(squares);
        }
    }

    /// <summary>Turns the differences that follow some values into the values that follow them.</summary>
    private static void Integrate(double[] values, ReadOnlySpan<int> lags, Span<double> following)
    {
        if (lags is not [int lag, .. var later])
            return;
        Integrate(ArimaDifferences.Difference(values, lag), later, following);
        for (int h = 0; h < following.Length; h++)
            following[h] += h < lag ? values[values.Length - lag + h] : following[h - lag];
    }
}
