using System.Text;

namespace Armar.Studies.Core;

/// <summary>
/// Matches names as a reader would, who cannot see how an accent is encoded. macOS writes é as e and a combining mark,
/// East Asian keyboards type full-width letters, and word processors curl apostrophes.
/// </summary>
internal sealed class NameComparer : IEqualityComparer<string>
{
    private const int FullWidthOffset = '\uFF01' - '!';

    private readonly StringComparer _plain;

    private NameComparer(StringComparer plain) => _plain = plain;

    public static NameComparer AnyCase { get; } = new(StringComparer.OrdinalIgnoreCase);

    public static NameComparer SameCase { get; } = new(StringComparer.Ordinal);

    /// <summary>The same as <see cref="AnyCase"/>, without making a string of a cell that is ASCII.</summary>
    public static bool Matches(ReadOnlySpan<char> cell, string name) =>
        Ascii.IsValid(cell)
            ? cell.Equals(Plain(name), StringComparison.OrdinalIgnoreCase)
            : AnyCase.Equals(cell.ToString(), name);

    /// <summary>Whether a part occurs in a name, in any letter case.</summary>
    public static bool Contains(string name, string part) =>
        Plain(name).Contains(Plain(part), StringComparison.OrdinalIgnoreCase);

    /// <summary>The closest match's place: letter case counts where it tells names apart. Negative if none.</summary>
    public static int IndexOf(string[] names, string typed) =>
        Array.IndexOf(names, typed) is >= 0 and int exact ? exact
        : Array.FindIndex(names, name => SameCase.Equals(name, typed)) is >= 0 and int alike ? alike
        : Array.FindIndex(names, name => AnyCase.Equals(name, typed));

    public bool Equals(string? x, string? y) => x is null || y is null ? x == y : _plain.Equals(Plain(x), Plain(y));

    public int GetHashCode(string obj) => _plain.GetHashCode(Plain(obj));

    private static string Plain(string name) => Ascii.IsValid(name) ? name : string.Concat(name.Select(Plain));

    private static string Plain(char character) =>
        character switch
        {
            >= '\uFF01' and <= '\uFF5E' => ((char)(character - FullWidthOffset)).ToString(),
            '\u00A0' or '\u202F' or '\u3000' => " ",
            '\u2018' or '\u2019' => "'",
            _ => Diacritics.Decompose(character),
        };
}
