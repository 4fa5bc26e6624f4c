namespace Armar.Studies.Panels;

/// <summary>How a series' latest levels in a run compare with those of a later release.</summary>
/// <param name="Factor">What the run's levels are multiplied by in a new base or unit; one if there is none.</param>
/// <param name="IsLarge">Whether they differ too much in other ways for the two to be plainly one series.</param>
internal sealed record Revision(double Factor, bool IsLarge)
{
    private const int MostPeriods = 12;
    private const int FewestPeriods = 4;

    /// <summary>Levels that all moved by less than this share were revised, and not rebased.</summary>
    private const double LeastRebasing = 0.02;

    /// <summary>A rebasing moves all levels alike, to within this share of how far it moves them.</summary>
    private const double MostUnevenness = 0.5;

    /// <summary>As a share of the levels' size.</summary>
    private const double LargeRevision = 0.25;

    public static Revision None { get; } = new(1, false);

    public static Revision Between(Series known, Observations later, Func<string, int?> rowInLater)
    {
        (double Known, double Later)[] pairs =
        [
            .. from row in Enumerable.Range(known.Levels.Last - MostPeriods + 1, MostPeriods)
            where !double.IsNaN(known.Levels[row])
            let level = later[rowInLater(known.Timeline.Label(row)) ?? -1]
            where !double.IsNaN(level)
            select (known.Levels[row], level),
        ];
        double[] ratios = [.. pairs.Select(pair => pair.Later / pair.Known).Where(double.IsFinite).Order()];
        if (ratios.Length < FewestPeriods)
            return None;

        double median = ratios[ratios.Length / 2];
        double shift = Math.Abs(median - 1) / Math.Max(median, 1);
        bool isEven = median > 0 && ratios.All(ratio => Math.Abs((ratio / median) - 1) <= MostUnevenness * shift);
        if (isEven && shift >= LeastRebasing)
            return new Revision(median, false);
        double difference = pairs.Sum(pair => Math.Abs(pair.Later - pair.Known));
        return new Revision(1, difference > LargeRevision * pairs.Sum(pair => Math.Abs(pair.Known)));
    }
}
