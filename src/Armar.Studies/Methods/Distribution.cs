using Armar.Numerics.Robust;

namespace Armar.Studies.Methods;

/// <summary>What a method says of an outcome's spread: its quantiles, between which others are interpolated.</summary>
/// <param name="Probabilities">In rising order, between zero and one.</param>
/// <param name="Values">The quantile at each.</param>
internal sealed record Distribution(double[] Probabilities, double[] Values)
{
    /// <summary>Probabilities this close are the same one, written in two ways.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Those at which draws are summarised. Stored results leave them out, so they never change.</summary>
    public static double[] Grid { get; } =
    [0.005, 0.01, 0.025, .. Enumerable.Range(1, 19).Select(twentieth => twentieth / 20.0), 0.975, 0.99, 0.995];

    /// <summary>The sample that it summarises, if any. Draws with one number make a path over targets and horizons.</summary>
    public double[]? Draws { get; init; }

    public static Distribution Of(double[] draws)
    {
        double[] sorted = [.. draws];
        Quantiles.Sort(sorted);
        return new Distribution(Grid, Array.ConvertAll(Grid, probability => Quantiles.Of(sorted, probability)))
        {
            Draws = draws,
        };
    }

    /// <summary>NaN beyond the probabilities that it has.</summary>
    public double Quantile(double probability)
    {
        int above = Array.FindIndex(Probabilities, known => known > probability - Rounding);
        if (above >= 0 && Probabilities[above] < probability + Rounding)
            return Values[above];
        if (above <= 0)
            return double.NaN;
        double share = (probability - Probabilities[above - 1]) / (Probabilities[above] - Probabilities[above - 1]);
        return Values[above - 1] + (share * (Values[above] - Values[above - 1]));
    }

    /// <summary>The central interval with some coverage, in percent; null if the quantiles do not reach so far.</summary>
    public (double Lower, double Upper)? Interval(double percent)
    {
        (double lower, double upper) = (Quantile((100 - percent) / 200), Quantile((100 + percent) / 200));
        return double.IsNaN(lower + upper) ? null : (lower, upper);
    }

    /// <summary>
    /// The continuous ranked probability score, which is twice the quantile loss integrated over all probabilities. NaN
    /// unless the quantiles reach from 5% to 95%.
    /// </summary>
    public double Crps(double outcome)
    {
        if (Interval(90) is null)
            return double.NaN;
        double integral = 0;
        (double Probability, double Loss) before = (0, 0);
        foreach ((double probability, double value) in Probabilities.Zip(Values))
        {
            double loss = QuantileLoss(probability, value, outcome);
            integral += (probability - before.Probability) * (loss + before.Loss);
            before = (probability, loss);
        }
        return integral + ((1 - before.Probability) * before.Loss);
    }

    public static double QuantileLoss(double probability, double quantile, double outcome) =>
        (outcome - quantile) * (outcome < quantile ? probability - 1 : probability);

    public Distribution Shifted(double shift) =>
        new(Probabilities, Array.ConvertAll(Values, value => value + shift))
        {
            Draws = Draws is null ? null : Array.ConvertAll(Draws, draw => draw + shift),
        };
}
