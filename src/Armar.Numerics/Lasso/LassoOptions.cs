namespace Armar.Numerics.Lasso;

/// <summary>How λ is chosen along the path. Each adds a penalty to T log(RSS/T), k being the non-zeros.</summary>
public enum PenaltyCriterion
{
    /// <summary>k log T.</summary>
    Bic,

    /// <summary>k log T, plus twice the log of the number of models of that size.</summary>
    Ebic,

    /// <summary>2k.</summary>
    Aic,
}

/// <summary>Which point of the LASSO path is the fit.</summary>
public sealed record LassoOptions
{
    /// <summary>How λ is chosen.</summary>
    public PenaltyCriterion Criterion { get; init; }

    /// <summary>A positive λ, in the response's units, to use instead of choosing one.</summary>
    public double? Lambda { get; init; }

    /// <summary>The path ends before it has more non-zeros than this; half the rows by default.</summary>
    public int? MaxSelected { get; init; }
}
