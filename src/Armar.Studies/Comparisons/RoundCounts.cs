using Armar.Studies.Core;
using Armar.Studies.Evaluation.Across;

namespace Armar.Studies.Comparisons;

/// <summary>What became of the forecasts in some rounds of independent series.</summary>
internal sealed class RoundCounts(string actuals)
{
    public long Scored { get; set; }

    public long Open { get; set; }

    /// <summary>The series that --actuals lacks.</summary>
    public SeriesTally Absent { get; } = new();

    /// <summary>Those whose first forecast lies far from their value at its origin.</summary>
    public SeriesTally Distant { get; } = new();

    /// <summary>The folders of two rounds with the same origin, of which the second counts.</summary>
    public HashSet<(string Earlier, string Later)> Replaced { get; } = [];

    public IEnumerable<Warning> Warnings() =>
        [
            .. Absent.Warnings(WarningCode.TargetLeftOut, series =>
                $"Left out, as {actuals} does not have them: {series}."
            ),
            .. Distant.Warnings(WarningCode.UnitsChanged, series =>
                $"The forecasts of {series} are far from what {actuals} has at their origin. Check that it has the "
                + "units, the base and any transform codes of the data that was forecast."
            ),
        ];
}
