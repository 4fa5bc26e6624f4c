using Armar.Numerics.Inference;

namespace Armar.Studies.Inference;

/// <summary>One target at one horizon, regressed on every predictor.</summary>
/// <param name="Target">The series explained.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Effects">The most significant first, and those with no estimate last.</param>
internal sealed record Regression(int Target, int Horizon, TestedEffect[] Effects)
{
    /// <summary>The effects that have an estimate.</summary>
    public TestedEffect[] Tested => field ??= Array.FindAll(Effects, effect => effect.IsEstimated);

    /// <summary>Those that are significant after the adjustment, at some size of test.</summary>
    public TestedEffect[] Findings(double size) => Array.FindAll(Effects, effect => effect.AdjustedPValue < size);
}

/// <summary>A predictor's effect, with its p-value by itself and among those of its regression.</summary>
internal sealed record TestedEffect(int Series, Effect Effect, double PValue, double AdjustedPValue)
{
    public bool IsEstimated => !double.IsNaN(PValue);

    public double TRatio => Effect.Estimate / Effect.StandardError;

    public (double Lower, double Upper) Interval(int percent)
    {
        double halfWidth = Significance.Quantile(percent) * Effect.StandardError;
        return (Effect.Estimate - halfWidth, Effect.Estimate + halfWidth);
    }
}
