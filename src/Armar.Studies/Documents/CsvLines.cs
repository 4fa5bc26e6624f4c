using System.Globalization;
using System.Runtime.CompilerServices;

namespace Armar.Studies.Documents;

/// <summary>
/// Writes rows of cells as CSV. Most cells of a long table repeat the one above, so each column keeps its last text.
/// </summary>
internal sealed class CsvLines(TextWriter writer)
{
    /// <summary>Room for any double.</summary>
    private const int LongestNumber = 32;

    private LastCell[] _columns = [];
    private char[] _line = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Cell[] row)
    {
        if (_columns.Length < row.Length)
            _columns = Array.ConvertAll(row, _ => new LastCell());

        int length = 0;
        for (int k = 0; k < row.Length; k++)
        {
            ReadOnlySpan<char> text = _columns[k].Format(row[k]);
            if (length + text.Length >= _line.Length)
                Array.Resize(ref _line, 2 * (length + text.Length + 1));
            text.CopyTo(_line.AsSpan(length));
            length += text.Length;
            _line[length++] = k + 1 < row.Length ? ',' : '\n';
        }

        writer.Write(_line, 0, length);
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static string Escape(string text)
    {
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = $"'{text}";
        foreach (char letter in text)
        {
            if (letter is ',' or '"' or '\r' or '\n' or ';' or '\t')
                return $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        return text;
    }

    private sealed class LastCell
    {
        private readonly char[] _digits = new char[LongestNumber];
        private int _digitCount;
        private double _number = double.NaN;
        private string? _text;
        private string _escaped = "";

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public ReadOnlySpan<char> Format(in Cell cell)
        {
            if (cell.Text is { } text)
            {
                if (!ReferenceEquals(text, _text))
                    (_text, _escaped) = (text, Escape(text));
                return _escaped;
            }

            if (cell.Number is not { } number)
                return [];
            if (number != _number)
            {
                // A count has the same digits as a whole number, which is far quicker to format.
                _number = number;
                _ =
                    number == (int)number
                        ? ((int)number).TryFormat(_digits, out _digitCount, default, CultureInfo.InvariantCulture)
                        : number.TryFormat(_digits, out _digitCount, "R", CultureInfo.InvariantCulture);
            }

            return _digits.AsSpan(0, _digitCount);
        }
    }
}
