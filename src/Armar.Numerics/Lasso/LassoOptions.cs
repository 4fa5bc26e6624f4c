using Armar.Numerics.Validation;

namespace Armar.Numerics.Lasso;

/// <summary>
/// How λ is chosen along the path. The first three add a charge to T log(RSS/T), k being the non-zeros.
/// </summary>
public enum PenaltyCriterion
{
    /// <summary>k log T.</summary>
    Bic,

    /// <summary>k log T, plus twice the log of the number of models of that size.</summary>
    Ebic,

    /// <summary>2k.</summary>
    Aic,

    /// <summary>Cross-validation: the least squared error on blocks of consecutive rows, held out in turn.</summary>
    Cv,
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

    /// <summary>How many blocks cross-validation cuts the rows into; five by default.</summary>
    public int? Folds { get; init; }

    /// <summary>How many rows on each side of a block held out have outcomes that overlap its own.</summary>
    internal int Overlap { get; init; }

    internal bool Validates => Criterion == PenaltyCriterion.Cv && Lambda is null;

    internal int Cap(int rows) => MaxSelected ?? (rows / 2);

    internal IEnumerable<Fold> Split(int rows) => BlockedFolds.Split(rows, Folds ?? BlockedFolds.UsualCount, Overlap);
}
