using System.Globalization;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads the .dta files of Stata 8 and later: formats 113 to 115, and the tagged 117 to 119.</summary>
internal sealed class StataFile
{
    private const int FirstTagged = 117;
    private const int LongestLabel = 244;

    private readonly StataBytes _bytes;
    private readonly Dictionary<(long Variable, long Row), string> _longTexts = [];
    private readonly Dictionary<(string Table, double Value), string> _valueLabels = [];
    private readonly int _version;
    private readonly long _rows;
    private readonly StataVariable[] _variables;
    private readonly int _data;

    private StataFile(byte[] bytes, string source)
    {
        _bytes = new StataBytes(bytes);
        bool isTagged = _bytes.Skips("<stata_dta><header><release>"u8);
        _version = isTagged ? int.Parse(_bytes.Text(3), CultureInfo.InvariantCulture) : (int)_bytes.Whole(1);
        if (_version is not (>= 113 and <= 115 or >= FirstTagged and <= 119) || isTagged != IsTagged)
        {
            throw new InputException(
                $"{source}: this is format {_version} of Stata, and only 113 to 119 are read. "
                    + "Save it again with saveold, or export it as CSV."
            );
        }

        (long count, _rows) = isTagged ? TaggedHeader() : PlainHeader();
        Limits.CheckCells(source, (double)_rows * Math.Max(1, count));
        _variables = Variables(count);
        SkipCharacteristics();
        _data = _bytes.Position;
        _bytes.Take(checked(_rows * _variables.Sum(variable => (long)variable.Size)));
        ReadLongTexts();
        ReadValueLabels();
    }

    private bool IsTagged => _version >= FirstTagged;

    private bool IsUnicode => _version > FirstTagged;

    private int NameSize => IsUnicode ? 129 : 33;

    public static bool IsOne(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("<stata_dta>"u8) || bytes is [>= 104 and <= 115, 1 or 2, 1, _, ..];

    public static TypedTable Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        var file = new StataFile(bytes, source);
        readingNotes.Describe("version", $"format {file._version}");
        return file.Table(source, readingNotes);
    }

    private TypedTable Table(string source, ReadingNotes readingNotes)
    {
        TypedColumn[] columns =
        [
            .. _variables.Zip(LabelledKeys(), (variable, isKey) =>
                variable.NewColumn(isKey, number => _valueLabels.GetValueOrDefault((variable.ValueLabels, number)))
            ),
        ];
        Array.ForEach(columns, column => column.Reserve((int)_rows));
        _bytes.Position = _data;
        for (int row = 0; row < _rows; row++)
        {
            for (int column = 0; column < columns.Length; column++)
                AddValue(_variables[column], columns[column]);
        }

        foreach ((int at, StataVariable variable) in _variables.Index())
        {
            if (variable.DateUnit == 'w' && columns[at] is NumericColumn<double> weeks)
                columns[at] = EvenWeeks(variable, weeks, readingNotes);
            else if (variable.IsTimeOfDay && columns[at] is MomentColumn moments)
                columns[at] = Times(moments);
        }

        return new TypedTable(source, _variables.Select(variable => variable.Name), columns)
        {
            ColumnLabels = [.. _variables.Select(variable => variable.Label)],
        };
    }

    /// <summary>
    /// Stata's year has 52 weeks, the last of eight or nine days, and a timeline's weeks all have seven. They are
    /// counted back from the latest, so that forecasts have the right dates and no value is dated too early.
    /// </summary>
    private static MomentColumn EvenWeeks(
        StataVariable variable,
        NumericColumn<double> weeks,
        ReadingNotes readingNotes
    )
    {
        double?[] numbers = [.. Enumerable.Range(0, weeks.Length).Select(weeks.Number)];
        (double first, double last) = (numbers.Min() ?? 0, numbers.Max() ?? 0);
        DateTime latest = variable.Date(last);
        var starts = new MomentColumn();
        foreach (double? number in numbers)
            starts.Add(number is { } week ? latest.AddDays(7 * (week - last)) : null);
        if ((latest.AddDays(7 * (first - last)) - variable.Date(first)).Days is > 0 and int late)
        {
            readingNotes.Notes.Add(
                $"Stata's years all have 52 weeks. They were dated at steps of seven days up to "
                    + $"{DateText.Write(latest)}, so the first is {ReadingNotes.Count(late, "day")} late."
            );
        }

        return starts;
    }

    /// <summary>The times of moments that all lie on Stata's first day. Any others stay dates.</summary>
    private static TypedColumn Times(MomentColumn moments)
    {
        var times = new TextColumn();
        for (int row = 0; row < moments.Length; row++)
        {
            TimeSpan time = moments[row] - StataVariable.Epoch;
            if (moments.IsMissing(row))
                times.AddMissing();
            else if (time.TotalDays is >= 0 and <= 1)
                times.Add(ClockText.Write((long)time.TotalSeconds));
            else
                return moments;
        }

        return times;
    }

    private void AddValue(StataVariable variable, TypedColumn column)
    {
        if (variable.IsText)
        {
            ((TextColumn)column).Add(variable.Type == StataVariable.LongText ? LongText() : _bytes.Text(variable.Size));
            return;
        }

        if (variable.Number(_bytes) is not { } number)
            column.AddMissing();
        else if (column is MomentColumn moments)
            moments.Add(variable.Date(number));
        else if (column is NumericColumn<float> singles)
            singles.Add((float)number);
        else if (column is NumericColumn<double> doubles)
            doubles.Add(variable.DateUnit is null ? number : Math.Floor(number));
        else if (_valueLabels.TryGetValue((variable.ValueLabels, number), out string? label))
            ((TextColumn)column).Add(label);
        else if (variable.Type == StataVariable.Float)
            ((TextColumn)column).Add((float)number);
        else
            ((TextColumn)column).Add(number);
    }

    /// <summary>A cell of a long text holds the variable and the row under which the text is filed.</summary>
    private string? LongText()
    {
        int size = _version switch
        {
            FirstTagged => 4,
            118 => 2,
            _ => 3,
        };
        return _longTexts.GetValueOrDefault((_bytes.Whole(size), _bytes.Whole(sizeof(long) - size)));
    }

    /// <summary>
    /// Stata's panels number their units and label the numbers. A labelled variable that comes before any
    /// plain measurement is taken for such a key, and a later one keeps its numbers too, as it may be a dummy.
    /// </summary>
    private bool[] LabelledKeys()
    {
        int firstMeasurement = Array.FindIndex(_variables, variable =>
            variable is { Type: StataVariable.Float or StataVariable.Double, DateUnit: null, ValueLabels: "" }
            && !variable.Name.Equals("year", StringComparison.OrdinalIgnoreCase)
        );
        return [.. _variables.Select((variable, column) => variable.ValueLabels != "" && column < firstMeasurement)];
    }

    private (long Variables, long Rows) PlainHeader()
    {
        const int LabelAndTimestamp = 81 + 18;
        _bytes.IsBigEndian = _bytes.Take(3)[0] == 1;
        (long variables, long rows) = (_bytes.Whole(2), _bytes.Whole(4));
        _bytes.Take(LabelAndTimestamp);
        return (variables, rows);
    }

    private (long Variables, long Rows) TaggedHeader()
    {
        const int MapEntries = 14;
        _bytes.Expect("</release><byteorder>"u8);
        _bytes.IsBigEndian = _bytes.Text(3) == "MSF";
        _bytes.Expect("</byteorder><K>"u8);
        long variables = _bytes.Whole(_version == 119 ? 4 : 2);
        _bytes.Expect("</K><N>"u8);
        long rows = _bytes.Whole(IsUnicode ? 8 : 4);
        _bytes.Expect("</N><label>"u8);
        _bytes.Take(_bytes.Whole(IsUnicode ? 2 : 1));
        _bytes.Expect("</label><timestamp>"u8);
        _bytes.Take(_bytes.Whole(1));
        _bytes.Expect("</timestamp></header><map>"u8);
        _bytes.Take(MapEntries * sizeof(long));
        return (variables, rows);
    }

    private StataVariable[] Variables(long count)
    {
        if (count * NameSize > _bytes.Remaining)
            throw new InvalidDataException("It is cut short.");
        Tag("</map><variable_types>"u8);
        int[] types = Each(() => IsTagged ? (int)_bytes.Whole(2) : TaggedType((int)_bytes.Whole(1)));
        Tag("</variable_types><varnames>"u8);
        string[] names = Each(() => _bytes.Text(NameSize));
        Tag("</varnames><sortlist>"u8);
        _bytes.Take((count + 1) * (_version == 119 ? 4 : 2));
        Tag("</sortlist><formats>"u8);
        int formatSize = _version switch
        {
            113 => 12,
            <= FirstTagged => 49,
            _ => 57,
        };
        string[] formats = Each(() => _bytes.Text(formatSize));
        Tag("</formats><value_label_names>"u8);
        string[] tables = Each(() => _bytes.Text(NameSize));
        Tag("</value_label_names><variable_labels>"u8);
        string[] labels = Each(() => _bytes.Text(IsUnicode ? 321 : 81));
        return [.. types.Select((type, j) => new StataVariable(type, names[j], formats[j], tables[j], labels[j]))];

        T[] Each<T>(Func<T> read) => [.. Enumerable.Range(0, (int)count).Select(_ => read())];
    }

    // The older formats number the numeric types upwards from 251, and the newer ones downwards.
    private static int TaggedType(int type) => type >= 251 ? StataVariable.Byte - (type - 251) : type;

    private void Tag(ReadOnlySpan<byte> tag)
    {
        if (IsTagged)
            _bytes.Expect(tag);
    }

    private void SkipCharacteristics()
    {
        Tag("</variable_labels><characteristics>"u8);
        while (IsTagged ? _bytes.Skips("<ch>"u8) : !_bytes.Skips([0, 0, 0, 0, 0]))
        {
            _bytes.Take(IsTagged ? 0 : 1);
            _bytes.Take(_bytes.Whole(4));
            Tag("</ch>"u8);
        }

        Tag("</characteristics><data>"u8);
    }

    private void ReadLongTexts()
    {
        Tag("</data><strls>"u8);
        while (IsTagged && _bytes.Skips("GSO"u8))
        {
            (long Variable, long Row) key = (_bytes.Whole(4), _bytes.Whole(IsUnicode ? 8 : 4));
            _bytes.Take(1);

            // Many cells may share one text, and none needs more of it than a name takes.
            string text = _bytes.Text(_bytes.Whole(4));
            _longTexts[key] = text[..Math.Min(text.Length, LongestLabel)];
        }

        Tag("</strls><value_labels>"u8);
    }

    private void ReadValueLabels()
    {
        const int Padding = 3;
        while (IsTagged ? _bytes.Skips("<lbl>"u8) : _bytes.Remaining > 0)
        {
            _bytes.Take(sizeof(int));
            string table = _bytes.Text(NameSize);
            _bytes.Take(Padding);
            (long count, long textSize) = (_bytes.Whole(4), _bytes.Whole(4));
            var offsets = new List<int>();
            while (offsets.Count < count)
                offsets.Add((int)_bytes.Whole(4));
            List<int> values = offsets.ConvertAll(_ => (int)_bytes.Whole(4));
            ReadOnlySpan<byte> texts = _bytes.Take(textSize);
            foreach ((int offset, int value) in offsets.Zip(values))
            {
                int length = Math.Min(texts.Length - offset, LongestLabel);
                _valueLabels[(table, value)] = StataBytes.Decode(texts.Slice(offset, length));
            }

            Tag("</lbl>"u8);
        }
    }
}
