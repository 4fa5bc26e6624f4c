namespace Armar.Numerics.Univariate;

internal enum EtsTrend
{
    None,
    Additive,
    Damped,
}

internal enum EtsSeason
{
    None,
    Additive,
    Multiplicative,
}

/// <summary>One of the exponential smoothing models of Hyndman, Koehler, Snyder and Grose (2002).</summary>
/// <param name="HasRelativeErrors">Whether errors are multiplicative, and so grow with the forecast.</param>
/// <param name="Trend">Its kind of trend.</param>
/// <param name="Season">Its kind of season.</param>
/// <param name="HasLastingErrors">Whether each error repeats a share of the one before, as in Taylor (2003).</param>
internal readonly record struct EtsForm(bool HasRelativeErrors, EtsTrend Trend, EtsSeason Season, bool HasLastingErrors)
{
    public EtsParameter[] Parameters()
    {
        var parameters = new List<EtsParameter>(8) { EtsParameter.Alpha, EtsParameter.Level };
        if (Trend != EtsTrend.None)
            parameters.AddRange(EtsParameter.BetaShare, EtsParameter.Slope);
        if (Trend == EtsTrend.Damped)
            parameters.Add(EtsParameter.Phi);
        if (Season != EtsSeason.None)
            parameters.Add(EtsParameter.GammaShare);
        if (HasLastingErrors)
            parameters.Add(EtsParameter.Rho);
        return [.. parameters];
    }
}

/// <summary>What is fitted. Two weights are given as shares, so that no bound depends on another parameter.</summary>
internal enum EtsParameter
{
    /// <summary>The level's weight α.</summary>
    Alpha,

    /// <summary>The first level, less its estimate in <see cref="EtsStart"/>, in that start's unit.</summary>
    Level,

    /// <summary>The slope's weight β, as a share of α.</summary>
    BetaShare,

    /// <summary>The first slope, in the same unit as the level.</summary>
    Slope,

    /// <summary>The share φ of the slope that lasts from one period to the next.</summary>
    Phi,

    /// <summary>The season's weight γ, as a share of 1 − α.</summary>
    GammaShare,

    /// <summary>The correlation ρ of an error with the one before.</summary>
    Rho,
}
