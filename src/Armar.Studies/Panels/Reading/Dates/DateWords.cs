namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>The words that occur in dates. All are asked for in lower case.</summary>
internal static class DateWords
{
    // English, German, French, Spanish, Italian, Portuguese and Dutch, with the abbreviations that are not prefixes.
    private static readonly string[] MonthNames =
    [
        " january januar jänner janvier enero gennaio janeiro januari",
        " february februar février fevrier febrero febbraio fevereiro februari",
        " march märz maerz marz mrz mars marzo março marco maart mrt",
        " april avril abril aprile",
        " may mai mayo maggio maio mei",
        " june juni juin junio giugno junho",
        " july juli juillet julio luglio julho",
        " august août aout agosto augustus",
        " september septembre septiembre settembre setembro",
        " october oktober octobre octubre ottobre outubro",
        " november novembre noviembre novembro",
        " december dezember décembre decembre diciembre dicembre dezembro",
    ];

    /// <summary>The month that a name or abbreviation stands for, or zero.</summary>
    public static int Month(string word)
    {
        if (word.Length < 3)
            return 0;
        string start = " " + word;
        int first = Array.FindIndex(MonthNames, names => names.Contains(start, StringComparison.Ordinal));
        return first == Array.FindLastIndex(MonthNames, names => names.Contains(start, StringComparison.Ordinal))
            ? first + 1
            : 0;
    }

    /// <summary>The kind of period that a word counts, as Q does in 2008Q1.</summary>
    public static Frequency? Unit(string word) =>
        word switch
        {
            "m" or "mm" => Frequency.Monthly,
            "q" or "qtr" or "quarter" or "quartal" or "t" or "trim" or "trimestre" or "k" or "kwartaal" =>
                Frequency.Quarterly,
            "h" or "s" or "half" or "halbjahr" or "semester" or "semestre" => Frequency.HalfYearly,
            "w" or "week" => Frequency.Weekly,
            "a" => Frequency.Annual,
            _ => null,
        };

    public static int RomanQuarter(string word) =>
        word switch
        {
            "i" => 1,
            "ii" => 2,
            "iii" => 3,
            "iv" => 4,
            _ => 0,
        };

    public static bool IsFiller(string word) =>
        word is "st" or "nd" or "rd" or "th" or "of" or "de" or "年" or "年度" or "月" or "日" or "년" or "월" or "일"
        || (
            word.Length >= 3
            && " monday tuesday wednesday thursday friday saturday sunday".Contains(
                " " + word,
                StringComparison.Ordinal
            )
        );

    /// <summary>What stands before a year, as in FY2008 and R's X2008.</summary>
    public static bool IsYearPrefix(string word) => word is "fy" or "yr" or "x";

    /// <summary>Provisional, revised, estimated, forecast, or for the whole year.</summary>
    public static bool IsFlag(string word) => word is "p" or "r" or "e" or "f" or "annual";
}
