using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Inspections;

/// <summary>The options of an inspection.</summary>
internal static class InspectionKeys
{
    public static SettingKey<string[]?> Target { get; } =
        Key.List("target", "A[,B]", "Read the file as for these targets, which settle its table and frequency");

    public static SettingKey<int> Window { get; } =
        Key.Int(
            "window",
            132,
            (UnitRoot.FewestValues, 1_000_000),
            "The latest periods that are examined",
            "monthly: 132"
        );

    public static SettingKey<int> Pairs { get; } =
        Key.Int("pairs", 10, (0, 10_000), "Show this many of the most correlated pairs");

    public static IReadOnlyList<SettingKey> All { get; } =
    [Target, Window, Pairs, DesignKeys.Transform, DesignKeys.TransformVersion, DesignKeys.MaxGap];
}
