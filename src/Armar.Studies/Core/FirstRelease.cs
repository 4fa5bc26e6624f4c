namespace Armar.Studies.Core;

/// <summary>Facts about release 0.1 that its stored runs depend on. They never change.</summary>
internal static class FirstRelease
{
    public const int Numerics = 1;

    /// <summary>Its methods' keys, in the order in which it stored them.</summary>
    public static IReadOnlyList<string> MethodKeys { get; } =
    [
        "y-lags",
        "x-lags",
        "unpenalised-lags",
        "criterion",
        "lambda",
        "max-selected",
        "max-p",
        "max-q",
        "filter-search",
        "filter-criterion",
        "max-error-order",
        "error-order",
        "max-factors",
        "factors",
    ];

    /// <summary>The keys that its fingerprints hold even at their defaults.</summary>
    public static IReadOnlySet<string> KeysWithDefaults { get; } =
        new HashSet<string>([
            .. MethodKeys,
            "window",
            "expanding",
            "target-form",
            "max-gap",
            "error-window",
            "warm-up",
            "outcomes",
            "unfiltered",
            "adjust",
            "seed",
        ]);
}
