using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>The built-in kinds of method.</summary>
internal static class MethodCatalog
{
    /// <summary>
    /// What a backtest runs unless told otherwise. New kinds do not join it, so that released studies stay the same.
    /// </summary>
    public static IReadOnlyList<MethodKind> Default { get; } =
    [
        RandomWalk.Kind,
        Autoregression.Kind,
        FullAutoregression.Kind,
        PlainLasso.Kind,
        LassoWithLags.Kind,
        GlsLasso.Kind,
        ArdlLasso.Kind,
        FarmSelect.Kind,
        ArmarLasso.Kind,
        ArmarAnchored.Kind,
        DiffusionIndex.Kind,
        Auto.Kind,
    ];

    /// <summary>
    /// In the order of the tables. Stored results number their methods by it, so a new kind goes last.
    /// </summary>
    public static IReadOnlyList<MethodKind> All { get; } =
    [
        .. Default,
        .. NaiveBenchmarks.All,
        LinearRidge.Kind,
        ElasticNet.Kind,
        AdaptiveLasso.Kind,
        KernelRidge.Kind,
        Forest.Kind,
        TargetArma.Kind,
        AutoOne.Kind,
        Bvar.Kind,
        .. SeriesMethods.All,
        LeastSquares.Kind,
    ];

    /// <summary>
    /// Every kind's options, which are also keys of a study. Those of the first release keep their stored order.
    /// </summary>
    public static IReadOnlyList<SettingKey> Keys { get; } = KeysOf(All);

    private static SettingKey[] KeysOf(IEnumerable<MethodKind> kinds)
    {
        Dictionary<string, SettingKey> byName = kinds
            .SelectMany(kind => kind.Keys)
            .DistinctBy(key => key.Name)
            .ToDictionary(key => key.Name);
        return [.. FirstRelease.MethodKeys.Union(byName.Keys).Select(name => byName[name])];
    }

    /// <summary>The same kinds as a simulation runs them.</summary>
    public static IEnumerable<MethodKind> Simulated =>
        All.Select(kind => kind == Auto.Kind ? Auto.SimulatedKind : kind);
}
