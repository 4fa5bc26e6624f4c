using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>Scores one order on many series. Lower is better; a rejected fit scores infinity.</summary>
internal static class OrderScores
{
    private const int HeldOut = 3;

    public static double[] Score(
        IReadOnlyList<SeriesMoments> series,
        OrderFit[] fits,
        ArmaOrder order,
        ArmaOptions options
    )
    {
        int n = series[0].Length;
        int k = order.Terms + 1;
        bool validated = options.Criterion == OrderCriterion.BlockCv;
        double penalty = options.Criterion switch
        {
            _ when n <= k + (validated ? HeldOut : 0) => double.PositiveInfinity,
            OrderCriterion.Bic => k * PortableMath.Log(n),
            OrderCriterion.Aic => 2.0 * k,
            OrderCriterion.Aicc => (2.0 * k) + (2.0 * k * (k + 1) / (n - k - 1)),
            _ => 0,
        };

        double[] scores = new double[fits.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            scores[i] =
                fits[i].Status != FitStatus.Converged
                    ? double.PositiveInfinity
                    : penalty + (validated ? 0 : fits[i].Deviance);
        }
        if (validated && double.IsFinite(penalty))
            AddHeldOutErrors(series, order, options, scores);
        return scores;
    }

    private static void AddHeldOutErrors(
        IReadOnlyList<SeriesMoments> series,
        ArmaOrder order,
        ArmaOptions options,
        double[] scores
    )
    {
        int length = series[0].Length - HeldOut;
        double[] residuals = new double[length];
        for (int start = 0; start < HeldOut; start++)
        {
            SeriesMoments[] blocks =
            [
                .. series.Select(s => new SeriesMoments(s.Values.AsSpan(start, length), options)),
            ];
            OrderFit[] fits = LaneFitter.Fit(blocks, order);
            for (int i = 0; i < blocks.Length; i++)
            {
                if (fits[i].Status != FitStatus.Converged)
                {
                    scores[i] = double.PositiveInfinity;
                    continue;
                }

                double next = Innovations.Filter(blocks[i].Values, fits[i].Coefficients, order, residuals).NextValue;
                double error = series[i].Values[start + length] - (blocks[i].Mean + (blocks[i].Scale * next));
                scores[i] += error * error;
            }
        }
    }
}
