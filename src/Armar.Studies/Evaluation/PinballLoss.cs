using Armar.Studies.Methods;

namespace Armar.Studies.Evaluation;

/// <summary>The mean quantile loss over the nine deciles.</summary>
internal static class PinballLoss
{
    public static double[] Deciles { get; } = [.. Enumerable.Range(1, 9).Select(tenths => tenths / 10.0)];

    public static double Of(ReadOnlySpan<double> deciles, double outcome)
    {
        double loss = 0;
        for (int k = 0; k < deciles.Length; k++)
            loss += Distribution.QuantileLoss(Deciles[k], deciles[k], outcome);
        return loss / deciles.Length;
    }

    /// <summary>At each place; NaN where the outcome or any decile is.</summary>
    /// <param name="quantiles">A method's quantile at each place, for a probability.</param>
    /// <param name="outcomes">At each place.</param>
    public static double[] Of(Func<double, double[]> quantiles, double[] outcomes)
    {
        double[][] deciles = Array.ConvertAll(Deciles, probability => quantiles(probability));
        return
        [
            .. outcomes.Select((outcome, place) => Of(Array.ConvertAll(deciles, decile => decile[place]), outcome)),
        ];
    }
}
