using Armar.Numerics.Algebra;

namespace Armar.Studies.Evaluation.Across;

/// <summary>Two methods' MASE, series by series. A difference is the first's less the second's.</summary>
internal readonly record struct Duel(long Series, long Wins, long Losses, double Sum, double Squares)
{
    /// <summary>A tie is half a win.</summary>
    public double WinRate => (Series + Wins - Losses) / (2.0 * Series);

    public Duel Reversed => new(Series, Losses, Wins, -Sum, Squares);

    /// <summary>The paired t statistic; NaN if the differences do not vary.</summary>
    public double Statistic
    {
        get
        {
            double mean = Sum / Series;
            double variance = (Squares - (Sum * mean)) / (Series - 1);
            return variance > 0 ? mean / Math.Sqrt(variance / Series) : double.NaN;
        }
    }

    /// <summary>Two-sided.</summary>
    public double PValue =>
        double.IsNaN(Statistic)
            ? double.NaN
            : 2 * Probability.StudentBelow(-Math.Abs(Statistic), (int)Math.Min(Series - 1, int.MaxValue));

    public Duel With(double difference) =>
        new(
            Series + 1,
            Wins + (difference < 0 ? 1 : 0),
            Losses + (difference > 0 ? 1 : 0),
            Sum + difference,
            Squares + (difference * difference)
        );
}
