namespace Armar.Numerics.Lasso;

/// <summary>How a penalty departs from the LASSO's λ Σ|β|.</summary>
internal sealed record PenaltyShape
{
    public static PenaltyShape Lasso { get; } = new();

    /// <summary>
    /// Below one, the elastic net's λ Σ (α|β| + (1 − α) β²/2s). Dividing by s, the response's standard deviation,
    /// keeps the mix the same in any units.
    /// </summary>
    public double L1Ratio { get; init; } = 1;

    /// <summary>
    /// If set, the adaptive LASSO's λ Σ w|β|. The weights are in proportion to 1/(|b|/s + 1/√T), b being the LASSO's
    /// standardised coefficients at this λ, and average one. Each fold of a cross-validation finds its own, so that
    /// they know nothing of the rows held out.
    /// </summary>
    public double? PilotLambda { get; init; }
}
