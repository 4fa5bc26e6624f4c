using System.Globalization;
using System.Text;

namespace Armar.Studies.Documents;

/// <summary>Makes any text stand for itself in each format.</summary>
internal static class PlainText
{
    public static string Html(string text) => Map(text, letter => letter switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                _ => null,
            });

    public static string Markdown(string text) => Map(text, letter => letter switch
            {
                '\\'
                or '`'
                or '*'
                or '_'
                or '['
                or ']'
                or '<'
                or '>'
                or '|'
                or '&'
                or '~'
                or '$'
                or '#'
                or '@'
                or '^' => $"\\{letter}",
                _ => null,
            });

    public static string Latex(string text) => Map(text, letter => letter switch
            {
                '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{letter}",
                '\\' => @"\textbackslash{}",
                '~' => @"\textasciitilde{}",
                '^' => @"\textasciicircum{}",
                '<' => @"\textless{}",
                '>' => @"\textgreater{}",
                '|' => @"\textbar{}",

                // At the start of a row these would be read as arguments of the \\ before it.
                '[' or ']' or '*' => $"{{{letter}}}",
                '±' => @"$\pm$",
                '•' => @"$\bullet$",
                '†' => @"$\dagger$",
                '≥' => @"$\geq$",
                '–' => "--",
                _ => null,
            });

    /// <summary>Lower-case ASCII letters and digits, with hyphens between their runs: safe in a path, a link and a LaTeX label.</summary>
    public static string Slug(string text)
    {
        var slug = new StringBuilder();
        foreach (char letter in text)
        {
            if (slug.Length < 80 && (char.IsAsciiLetterOrDigit(letter) || (slug.Length > 0 && slug[^1] != '-')))
                slug.Append(char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-');
        }

        return slug.Length == 0 ? "untitled" : slug.ToString().TrimEnd('-');
    }

    /// <summary>Characters that XML forbids, or that turn the direction of writing, become a visible mark as in the terminal.</summary>
    private static string Map(string text, Func<char, string?> escape)
    {
        var safe = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            if (escape(letter) is { } escaped)
            {
                safe.Append(escaped);
            }
            else
            {
                safe.Append(
                    char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format
                    || letter >= '\uFFFE'
                        ? '?'
                        : letter
                );
            }
        }

        return safe.ToString();
    }
}
