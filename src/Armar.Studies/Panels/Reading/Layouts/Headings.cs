namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>What part of a date a column holds, to judge by its heading.</summary>
internal enum DatePart
{
    None,
    Whole,
    Year,
    Half,
    Quarter,
    Month,
    Week,
    Day,
    Hour,
}

/// <summary>The headings and row labels that publishers use. Each test takes a <see cref="Key"/>.</summary>
internal static class Headings
{
    /// <summary>A heading's letters and digits in lower case, without the label that SDMX puts after a colon.</summary>
    public static string Key(ReadOnlySpan<char> heading)
    {
        if (heading.IndexOf(':') is > 0 and int colon && heading is not Publishers.PandasIndexFromCsv)
            heading = heading[..colon];
        char[] key = new char[40];
        int length = 0;
        foreach (char c in heading)
        {
            if (char.IsLetterOrDigit(c) && length < key.Length)
                key[length++] = char.ToLowerInvariant(c);
        }

        return new string(key, 0, length);
    }

    public static DatePart Part(string key) =>
        Has(
            " date dates sasdate observationdate obsdate refdate ds time timeperiod period periode période periodo "
                + "datetime timestamp datum zeit fecha data dt t yyyymm yyyymmdd yearmonth yearmon yearquarter ",
            key
        )
            ? DatePart.Whole
        : Has(" year yr yyyy jahr année annee año ano anno jaar 年 ", key) ? DatePart.Year
        : Has(" half halfyear semester halbjahr ", key) ? DatePart.Half
        : Has(" quarter qtr quartal trimestre kwartaal ", key) ? DatePart.Quarter
        : Has(" month mon mo mm monat mois mes mês mese maand 月 ", key) ? DatePart.Month
        : Has(" week woche semaine ", key) ? DatePart.Week
        : Has(" day dd tag jour día dia giorno dag ", key) ? DatePart.Day
        : Has(" hour hr stunde heure hora ", key) ? DatePart.Hour
        : DatePart.None;

    /// <summary>Whether a column tells series apart in a long file.</summary>
    public static bool IsKey(string key) =>
        IsIdentifier(key)
        || Has(
            " id name key code indicator geo refarea country region state item sector unit measure freq frequency "
                + "symbol serie série ",
            key
        );

    /// <summary>Whether a column, or a row above the data, holds the series' names.</summary>
    public static bool IsIdentifier(string key) =>
        Has(" uniqueid series seriesid seriesname seriescode serieskey itemid variable ticker mnemonic cdid ", key);

    /// <summary>Whether whole numbers in a column may stand for shops or products.</summary>
    public static bool IsItem(string key) =>
        Has(" store shop sku product dept department customer location site ", key)
        || key.EndsWith("id", StringComparison.Ordinal)
        || key.EndsWith("nbr", StringComparison.Ordinal);

    public static bool IsValue(string key) => Has(" obsvalue value values y val wert valeur valor ", key);

    /// <summary>Whether a column remarks on an observation, and so neither dates it nor names its series.</summary>
    public static bool IsRemark(string key) =>
        Array.Exists(["flag", "status", "footnote", "comment", "update", "realtime", "release", "obsconf"], word =>
            key.Contains(word, StringComparison.Ordinal)
        ) || Has(" note notes ", key);

    public static bool IsRowNumber(string key) =>
        key.Length == 0 || IsFrameIndex(key) || Has(" id no nr n obs observation x ", key);

    /// <summary>Whether a column holds the index of a data frame, which need not begin with zero or one.</summary>
    public static bool IsFrameIndex(string key) =>
        Publishers.IsPandasIndex(key) || Publishers.IsRowNamesOfR(key) || Has(" index row rows rownumber ", key);

    public static bool IsCodes(string key) =>
        Has(
            " transform transforms transformation tcode tcodes transformcode transformcodes "
                + "transformationcode transformationcodes ",
            key
        );

    public static bool IsDescription(string key) =>
        Has(" description descriptions desc title label name seriesname seriestitle longname bezeichnung ", key);

    /// <summary>Whether a column holds the ends of the periods that another dates.</summary>
    public static bool IsEnd(string key) =>
        key.StartsWith("end", StringComparison.Ordinal)
        || key.EndsWith("end", StringComparison.Ordinal)
        || Has(" to until bis fin dateto todate validto ", key);

    /// <summary>Whether a row above the data tells something about each series, as "Weights 2015" does.</summary>
    public static bool IsMetadata(string key) =>
        Array.Exists(["weight", "base", "group", "code", "flag", "scale", "lag"], word =>
            key.StartsWith(word, StringComparison.Ordinal)
        );

    public static bool IsUnits(string key) => Has(" unit units einheit unité unite ", key);

    public static bool IsSummary(string key) =>
        Has(" total totals grandtotal sum mean average avg median min max count summe insgesamt ", key);

    /// <summary>Whether this stands in a column of months or quarters for their whole year.</summary>
    public static bool IsWholeYear(string key) =>
        IsSummary(key) || key.StartsWith("annual", StringComparison.Ordinal) || Has(" ann year jahr 年平均 年計 ", key);

    private static bool Has(string words, string key) =>
        key.Length > 0 && words.Contains($" {key} ", StringComparison.Ordinal);
}
