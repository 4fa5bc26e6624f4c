namespace Armar.Studies.Panels;

/// <summary>One column of a panel.</summary>
/// <param name="Name">The name as the file spells it, trimmed.</param>
/// <param name="Levels">One untransformed value per period, oldest first; NaN where missing.</param>
/// <param name="Code">The transform code (1 to 7) that the file gives, if any.</param>
internal sealed record Series(string Name, double[] Levels, int? Code)
{
    /// <summary>What the file or a side table says the series is; empty if nothing does. No result uses it.</summary>
    public string Description { get; init; } = "";

    /// <summary>What the file has in place of a transform code, if that is none of FRED's.</summary>
    public string? UnknownCode { get; init; }

    /// <summary>Set where the panel's rows and releases do not hold all that is known of the series.</summary>
    public SeriesHistory? History { get; init; }

    /// <summary>Whether it has dates or releases of its own. Then its values are in its history alone.</summary>
    public bool IsApart { get; init; }

    /// <summary>Its levels in the release that a nowcast is compared with, on its history's dates.</summary>
    public double[]? Earlier { get; init; }
}
