using System.Text.RegularExpressions;

namespace Armar.Studies.Panels.Reading;

/// <summary>
/// Every rule that exists for one publisher or program. A key is a heading's letters and digits in lower case.
/// </summary>
internal static partial class Publishers
{
    /// <summary>What pandas calls an index without a name in a Parquet or Arrow file.</summary>
    public const string PandasIndex = "__index_level_0__";

    /// <summary>What pandas calls that index once it has read it back from a CSV file.</summary>
    public const string PandasIndexFromCsv = "Unnamed: 0";

    /// <summary>What a folder of a partitioned data set has in its name for a missing value.</summary>
    public const string HiveMissingValue = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>The empty file that Spark and Hadoop leave in a folder once they have written all its parts.</summary>
    public const string SparkSuccessMark = "_SUCCESS";

    /// <summary>The heading of the periods in statsforecast's tables, which may be dates or whole numbers.</summary>
    public const string NixtlaPeriods = "ds";

    /// <summary>Taken for Excel's serial numbers, Stata's period numbers are days before this year.</summary>
    public const int FirstYearPastStataPeriods = 1930;

    /// <summary>The Bureau of Labor Statistics and the EIA file a year's average or total as this month.</summary>
    public const int WholeYearMonth = 13;

    /// <summary>Whether a period is one of the Bureau's codes for a whole year: M13, Q05, S03 or A01.</summary>
    public static bool IsBlsWholeYear(Frequency unit, string number) =>
        (unit, number)
            is
                (Frequency.Monthly, "13")
                or
                (Frequency.Quarterly, "05")
                or
                (Frequency.HalfYearly, "03")
                or
                (Frequency.Annual, "01");

    /// <summary>
    /// Whether pandas gave this heading to an index without a name: in reading a CSV file, in writing a typed one, or
    /// in a second reset_index().
    /// </summary>
    public static bool IsPandasIndex(string key) => key is "unnamed0" or "indexlevel0" or "level0";

    /// <summary>
    /// Whether an index without a name may hold years. A slice of a frame keeps its row numbers, so only the years that
    /// tables usually cover are believed, and long histories and projections that do not stop short of a round number.
    /// </summary>
    public static bool MayIndexYears(double first, double last) =>
        (first >= 1850 && last <= 2050) || (first >= 1600 && last is >= 2000 and <= 2100 && (last + 1) % 50 != 0);

    /// <summary>Whether a file is named as Spark, Dask, Hadoop or Hive name the parts of a table.</summary>
    public static bool NamesPart(string file) => PartName().IsMatch(file);

    /// <summary>Whether a file's name is a word and a counter, as DuckDB's data_0.csv is, and so not a date.</summary>
    public static bool IsNumbered(string file) => NumberedName().IsMatch(file);

    /// <summary>Whether this heads the row names of an R data frame.</summary>
    public static bool IsRowNamesOfR(string key) => key == "rownames";

    /// <summary>Whether this heads the keys in statsforecast's tables.</summary>
    public static bool HeadsNixtlaKeys(string key) => key == "uniqueid";

    /// <summary>Whether this labels the row in which FRED-QD marks the series that its factors use.</summary>
    public static bool IsFredFactorsRow(string key) => key == "factors";

    /// <summary>Whether this is the line "sep=;" with which a file tells Excel its separator.</summary>
    public static bool IsExcelSeparatorLine(string key) => key == "sep";

    /// <summary>Whether this heads dates in Italian and Portuguese files, but values in English ones.</summary>
    public static bool MayHeadDatesOrValues(string key) => key == "data";

    /// <summary>Whether a heading is like Eurostat's "unit,geo\TIME_PERIOD", above keys that share one cell.</summary>
    public static bool HeadsEurostatKeys(string heading) => heading.Contains('\\');

    /// <summary>The default coverage of Prophet's intervals in percent, if this heads its forecasts.</summary>
    public static int? ProphetCoverage(string heading) => heading == "yhat" ? 80 : null;

    [GeneratedRegex(@"^(part[-._]?([mr]-)?\d|\d+\.part$|0\d{5}_\d+($|\.))")]
    private static partial Regex PartName();

    [GeneratedRegex(@"^[A-Za-z]*[-._]?0*\d{1,3}\.(csv|feather|arrow|ipc)$")]
    private static partial Regex NumberedName();
}
