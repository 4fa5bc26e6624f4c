namespace Armar.Numerics.Arma;

/// <summary>Which orders are tried.</summary>
public enum OrderSearch
{
    /// <summary>Move to the first neighbouring order that is better, until none is.</summary>
    Stepwise,

    /// <summary>Every order up to the largest.</summary>
    Exhaustive,

    /// <summary>The largest order alone; white noise if that fit is rejected.</summary>
    Fixed,
}

/// <summary>How orders are compared.</summary>
public enum OrderCriterion
{
    /// <summary>−2 log L + (p + q + 1) log n.</summary>
    Bic,

    /// <summary>−2 log L + 2 (p + q + 1).</summary>
    Aic,

    /// <summary>AIC with the small-sample correction.</summary>
    Aicc,

    /// <summary>Squared one-step errors on the last three points, from a rolling window.</summary>
    BlockCv,
}

/// <summary>How an ARMA model is chosen.</summary>
public sealed record ArmaOptions
{
    /// <summary>The most terms of either kind that a model may have.</summary>
    public const int OrderLimit = 24;

    /// <summary>The most autoregressive terms.</summary>
    public int MaxP { get; init; } = 12;

    /// <summary>The most moving-average terms; zero gives a pure autoregression.</summary>
    public int MaxQ { get; init; } = 12;

    /// <summary>Which orders are tried.</summary>
    public OrderSearch Search { get; init; }

    /// <summary>How orders are compared.</summary>
    public OrderCriterion Criterion { get; init; }
}
