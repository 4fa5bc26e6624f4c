using System.Globalization;

namespace Armar.Studies.Origins.Keys;

/// <summary>The values that a level, or an outcome, can take. An open end is infinite.</summary>
internal readonly record struct LevelRange(double Lower, double Upper)
{
    public static LevelRange Any { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Null unless the text is like 0..100, where either end may be left out.</summary>
    public static LevelRange? Parse(string text) =>
        text.Split("..", StringSplitOptions.TrimEntries) is [var from, var to]
        && End(from, Any.Lower) is { } lower
        && End(to, Any.Upper) is { } upper
        && lower < upper
            ? new LevelRange(lower, upper)
            : null;

    /// <summary>NaN stays NaN.</summary>
    public double Clamp(double value) =>
        value < Lower ? Lower
        : value > Upper ? Upper
        : value;

    public (double Lower, double Upper) Clamp((double Lower, double Upper) interval) =>
        (Clamp(interval.Lower), Clamp(interval.Upper));

    public bool Excludes(double value) => value < Lower || value > Upper;

    private static double? End(string text, double open) =>
        text.Length == 0 ? open
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double end)
        && double.IsFinite(end)
            ? end
        : null;
}
