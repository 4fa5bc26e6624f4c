using Armar.Studies.Methods;

namespace Armar.Studies.Evaluation;

/// <summary>The mean quantile loss over the nine deciles.</summary>
internal static class PinballLoss
{
    public static double[] Deciles { get; } = [.. Enumerable.Range(1, 9).Select(tenths => tenths / 10.0)];

    /// <summary>At each place; NaN where the outcome or any decile is.</summary>
    /// <param name="quantiles">A method's quantile at each place, for a probability.</param>
    /// <param name="outcomes">At each place.</param>
    public static double[] Of(Func<double, double[]> quantiles, double[] outcomes)
    {
        double[] losses = new double[outcomes.Length];
        foreach (double probability in Deciles)
        {
            double[] decile = quantiles(probability);
            for (int place = 0; place < losses.Length; place++)
                losses[place] += Distribution.QuantileLoss(probability, decile[place], outcomes[place]);
        }

        for (int place = 0; place < losses.Length; place++)
            losses[place] /= Deciles.Length;
        return losses;
    }
}
