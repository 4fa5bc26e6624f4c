namespace Armar.Studies.Panels.Keyed;

/// <summary>One key's rows, in the order of their dates. Rows with the same dates keep the file's order.</summary>
/// <param name="Key">Its name.</param>
/// <param name="Dates">Each column of dates, in ticks. A period's number counts as so many days.</param>
/// <param name="Values">Each column of numbers, with NaN where a value is missing.</param>
internal sealed record KeyRows(string Key, long[][] Dates, double[][] Values)
{
    /// <summary>
    /// The kind of period that each row's first date names, as 2008-Q1 does, or Undated for a period's number.
    /// Null if all the table's dates are days or times.
    /// </summary>
    public Frequency?[]? Stated { get; init; }

    /// <summary>Some of the rows, in the given order.</summary>
    public KeyRows Select(int[] rows)
    {
        return new KeyRows(Key, Array.ConvertAll(Dates, Pick), Array.ConvertAll(Values, Pick))
        {
            Stated = Stated is null ? null : Pick(Stated),
        };

        T[] Pick<T>(T[] column)
        {
            var picked = new T[rows.Length];
            for (int at = 0; at < picked.Length; at++)
                picked[at] = column[rows[at]];
            return picked;
        }
    }
}
