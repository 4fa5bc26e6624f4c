using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Armar.Studies.Core;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Finds how a text file's bytes stand for characters.</summary>
internal static class TextEncoding
{
    private const int Sample = 4096;

    private const string ReadAsWestern = "The file is not UTF-8 and was read as Windows-1252.";

    private const string CommonInJapanese =
        "年月日付時間期度数指総合計均平前同比率値価物格費消者産生業国内人口労働失就完全売上高金利額出入輸品食料住除"
        + "調整季節実質名目東京都大阪県市地域単位円万千店商量気温のをくびンスルートイ";

    /// <summary>Each with characters that are frequent in the headings and dates of its country's tables.</summary>
    private static readonly (string Name, string Frequent)[] EastAsianEncodings =
    [
        ("shift_jis", CommonInJapanese),
        ("euc-jp", CommonInJapanese),
        (
            "gb18030",
            "年月日期时间季度数据指标总合计均平上同比率值价格物费消者产生业国内人口居民失就工农销售收金利额出入进品食"
                + "增长累当货币量单位亿万元地区省市北京海广东中全资投商店名称温的和"
        ),
        (
            "big5",
            "年月日期時間季度數據指標總合計均平上同比率值價格物費消者產生業國內人口居民失就工農銷售收金利額出入進品食"
                + "增長累當貨幣量單位億萬元地區縣市北臺台新類別中全資投商店名稱溫的及"
        ),
        (
            "ks_c_5601-1987",
            "년월일날짜자시점간분기수지표총합계평균전동비율률값가격물소생산업국내인구실취고용공농판매출금리액입품식"
                + "증감대화량단위억만원역도서울부경상항목별정조절이의및"
        ),
    ];

    /// <summary>A refusal that quotes letters of a guessed encoding, with advice on the encoding added.</summary>
    public static InputException? Blamed(InputException refusal, string source, ReadingNotes readingNotes) =>
        readingNotes.Notes.Exists(note => note.StartsWith(ReadAsWestern, StringComparison.Ordinal))
        && !Ascii.IsValid(refusal.Message.Replace(source, "", StringComparison.Ordinal))
            ? new InputException(
                $"{refusal.Message} {ReadAsWestern} If those letters look wrong, that is the cause: give --encoding, "
                    + "such as windows-1251, gb18030, big5, shift_jis or euc-kr."
            )
            : null;

    public static Encoding Of(ReadOnlySpan<byte> bytes, string source, string? named, ReadingNotes readingNotes)
    {
        Encoding encoding = Marked(bytes) ?? (named is null ? Guess(bytes, source, readingNotes) : Named(named));
        readingNotes.Describe("encoding", encoding.WebName);
        return encoding;
    }

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Guess(ReadOnlySpan<byte> bytes, string source, ReadingNotes readingNotes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, Sample)];
        if (start.IndexOf("\0"u8) >= 0 && 50 * start.Count((byte)0) > start.Length)
            return Utf16(start) ?? throw NotATable(source);
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8;
        if (StrayByte(bytes) is { } stray)
        {
            int line = bytes[..stray].Count((byte)'\n') + 1;
            readingNotes.Notes.Add(
                $"The file is UTF-8 but for a few bytes, first in line {line}. They were read as '\uFFFD'."
            );
            return Encoding.UTF8;
        }

        if (start.ContainsAnyInRange((byte)1, (byte)8))
            throw NotATable(source);
        Encoding? eastAsian = EastAsian(bytes);
        readingNotes.Notes.Add(
            eastAsian is null
                ? $"{ReadAsWestern} If names look wrong, give --encoding, such as windows-1250."
                : $"The file is not UTF-8 and was read as {eastAsian.WebName}. If names look wrong, give --encoding."
        );
        return eastAsian ?? Named("windows-1252");
    }

    /// <summary>
    /// The encoding in which a text has clearly the most common characters. The same bytes are often valid in several,
    /// but in the wrong ones they stand for rare characters.
    /// </summary>
    private static Encoding? EastAsian(ReadOnlySpan<byte> bytes)
    {
        const int SampleBytes = 1 << 16;
        const int FewestCommon = 2;
        const int MostRarePerCommon = 5;
        ReadOnlySpan<byte> sample = bytes[bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF)..];
        if (sample.Length > SampleBytes)
            sample = sample[..(sample[..SampleBytes].LastIndexOfAny("\n\r,;\t"u8) + 1)];
        List<(Encoding Encoding, int Common)> readings = [];
        foreach ((string name, string frequent) in EastAsianEncodings)
        {
            var encoding = (Encoding)Named(name).Clone();
            encoding.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
            char[] foreign = [.. encoding.GetString(sample).Where(character => !char.IsAscii(character))];
            int common = foreign.Count(frequent.Contains);
            if (!foreign.Contains('\uFFFD') && foreign.Length - common <= MostRarePerCommon * common)
                readings.Add((Named(name), common));
        }

        readings.Sort((one, other) => other.Common - one.Common);
        return
            readings is [{ Common: >= FewestCommon } best, .. var rest]
            && rest.TrueForAll(other => 2 * other.Common < best.Common)
            ? best.Encoding
            : null;
    }

    private static InputException NotATable(string source) =>
        new($"{source}: this is not a CSV, Excel, Parquet, Arrow or Stata file. Save the data as one of those.");

    // The first invalid byte of a text whose other letters are clearly UTF-8, as after an edit in an old program.
    private static int? StrayByte(ReadOnlySpan<byte> bytes)
    {
        int valid = 0;
        int invalid = 0;
        int first = 0;
        for (int at = 0; bytes[at..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int skipped; )
        {
            at += skipped;
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done)
                valid++;
            else if (invalid++ == 0)
                first = at;
            at += length;
        }

        return valid > 4L * invalid ? first : null;
    }

    // Digits and separators have a zero byte each in UTF-16, always on the same side.
    private static Encoding? Utf16(ReadOnlySpan<byte> start)
    {
        int even = 0;
        int odd = 0;
        for (int at = 0; at + 1 < start.Length; at += 2)
        {
            even += start[at] == 0 ? 1 : 0;
            odd += start[at + 1] == 0 ? 1 : 0;
        }

        if (Math.Max(even, odd) < start.Length / 4 || Math.Min(even, odd) > start.Length / 50)
            return null;
        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            string[] usual =
            [
                "utf-8",
                "utf-16",
                "windows-1250",
                "windows-1251",
                "windows-1252",
                "shift_jis",
                "gb18030",
            ];
            throw new InputException($"--encoding: '{name}' is not an encoding. {Spelling.Advice(name, usual)}");
        }
    }
}
