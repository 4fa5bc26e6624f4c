using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;

namespace Armar.Studies.Inspections;

/// <summary>An inspection's settings. Whatever is left null takes the same default as on the command line.</summary>
public sealed record InspectionOptions
{
    /// <summary>The series to show first.</summary>
    public IReadOnlyList<string>? Targets { get; init; }

    /// <summary>How many of each series' latest periods are examined.</summary>
    public int? Window { get; init; }

    /// <summary>How many of the most correlated pairs are given.</summary>
    public int? Pairs { get; init; }

    /// <summary>Transform codes by series, which replace the panel's.</summary>
    public IReadOnlyDictionary<string, int>? Transforms { get; init; }

    /// <summary>Whether unit-root tests choose the codes that <see cref="Transforms"/> does not give.</summary>
    public bool AutoTransform { get; init; }

    /// <summary>The most missing periods in a row that are filled.</summary>
    public int? MaxGap { get; init; }

    /// <summary>
    /// Any option by its study key, with a value as a study file would give it. It wins over a property.
    /// </summary>
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>
    /// The threads, the progress reports, and a folder for series.csv and pairs.csv. There is no journal.
    /// </summary>
    public ExecutionOptions Execution { get; init; } = new();

    internal SettingTable ToSettings() =>
        Library.Settings(
            InspectionKeys.All,
            [
                (InspectionKeys.Target, Targets),
                (InspectionKeys.Window, Window),
                (InspectionKeys.Pairs, Pairs),
                (DesignKeys.Transform, DesignKeys.Codes(Transforms, AutoTransform)),
                (DesignKeys.MaxGap, MaxGap),
            ],
            Keys
        );
}
