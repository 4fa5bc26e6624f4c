namespace Armar.Numerics.Seasonality;

/// <summary>How a seasonal pattern is found and estimated. The numbers are those that users give.</summary>
internal enum SeasonalRules
{
    /// <summary>No pattern is removed.</summary>
    None = 0,

    /// <summary>Those of release 0.2, which take a yearly peak for an outlier.</summary>
    Version1 = 1,

    Version2 = 2,
}
