using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Methods;

/// <summary>The choices that methods leave open. Each method reads those that concern it.</summary>
internal sealed record MethodOptions
{
    public int YLags { get; init; } = 12;

    public int XLags { get; init; } = 2;

    /// <summary>Whether the lags of y are kept out of the LASSO's penalty.</summary>
    public bool UnpenalisedLags { get; init; }

    /// <summary>The longest autoregression that GLS fits to the errors.</summary>
    public int MaxErrorOrder { get; init; } = 12;

    /// <summary>An order for that autoregression, instead of BIC's choice.</summary>
    public int? ErrorOrder { get; init; }

    public int MaxFactors { get; init; } = 20;

    /// <summary>The principal components of a diffusion index.</summary>
    public int Factors { get; init; } = 3;

    public ArmaOptions Filter { get; init; } = new();

    public LassoOptions Lasso { get; init; } = new();

    /// <summary>The first row of a window, from zero, that has all its lags.</summary>
    public int FirstRow => Math.Max(YLags - 1, XLags);
}
