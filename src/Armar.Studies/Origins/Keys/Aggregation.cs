namespace Armar.Studies.Origins;

/// <summary>How a series enters the forecasts of a target whose periods are longer than its own.</summary>
public enum Aggregation
{
    /// <summary>Its transformed values, with the weights 1, 2, 3, 2, 1 for months in a quarter.</summary>
    Growth,

    /// <summary>The mean of its levels over the period, which is then transformed.</summary>
    Average,

    /// <summary>Their sum, likewise.</summary>
    Sum,

    /// <summary>The last of them, likewise.</summary>
    Last,

    /// <summary>A column for each of its transformed values in the period: unrestricted MIDAS.</summary>
    Umidas,

    /// <summary>It is no predictor.</summary>
    None,
}
