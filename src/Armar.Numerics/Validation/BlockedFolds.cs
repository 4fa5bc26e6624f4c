namespace Armar.Numerics.Validation;

/// <summary>The rows that one fit of a cross-validation is trained on, and those that it is scored on.</summary>
internal sealed record Fold(int[] Training, int[] HeldOut);

/// <summary>Cross-validation for time series: each fold holds out a run of consecutive rows.</summary>
internal static class BlockedFolds
{
    public const int UsualCount = 5;

    /// <param name="rows">How many there are. Fewer than three give no folds.</param>
    /// <param name="count">How many blocks they are cut into.</param>
    /// <param name="gap">
    /// Rows on each side of a block that are not trained on, because their outcomes overlap the block's. It is
    /// narrowed where it would leave less than a quarter of the rows to train on.
    /// </param>
    public static IEnumerable<Fold> Split(int rows, int count, int gap)
    {
        count = rows < 3 ? 0 : Math.Min(count, rows);
        for (int k = 0; k < count; k++)
        {
            int first = (int)((long)k * rows / count);
            int end = (int)((k + 1L) * rows / count);
            int spare = rows - (end - first) - Math.Max(2, rows / 4);
            int margin = Math.Clamp(spare / 2, 0, gap);
            yield return new Fold(
                [.. Enumerable.Range(0, rows).Where(row => row < first - margin || row >= end + margin)],
                [.. Enumerable.Range(first, end - first)]
            );
        }
    }
}
