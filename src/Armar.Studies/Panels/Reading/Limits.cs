namespace Armar.Studies.Panels.Reading;

/// <summary>The largest input that is read.</summary>
internal static class Limits
{
    public const long Bytes = 1L << 30;
    public const long UnpackedBytes = 2L << 30;
    public const long Cells = 50_000_000;
    public const int RowCharacters = 1 << 24;
    public const int DistinctCharacters = 1 << 30;

    // Undated rows are counted as days, of which the calendar has 3.6 million.
    public const int UndatedRows = 3_000_000;

    private const string Cure = "Keep only the sheets, series and dates that you need. " + Independent;

    /// <summary>Advice for any table that is too large to be one panel.</summary>
    public const string Independent =
        "With --independent, which forecasts each series on its own, a long CSV or Parquet file may be of any size.";

    public static void CheckBytes(string source, long bytes)
    {
        if (bytes > Bytes)
        {
            throw new InputException($"{source}: the file is larger than the limit of {Bytes >> 30} GiB. {Cure}");
        }
    }

    public static void CheckUnpacked(string source, double bytes)
    {
        if (bytes > UnpackedBytes)
        {
            throw new InputException(
                $"{source}: the file unpacks to more than the limit of {UnpackedBytes >> 30} GiB. {Cure}"
            );
        }
    }

    public static void CheckCells(string source, double cells, string what = "the table has")
    {
        if (cells > Cells)
        {
            throw new InputException(
                $"{source}: {what} more than the limit of {Cells / 1_000_000} million cells. {Cure}"
            );
        }
    }
}
