using System.Globalization;
using System.Text;

namespace Armar.Studies.Documents;

/// <summary>Makes any text stand for itself in each format.</summary>
internal static class PlainText
{
    private const string MarkdownPunctuation = @"\`*_[]<>|&~$#@^";
    private const int LongestSlug = 80;

    public static string Html(string text) => Map(text, letter => letter switch
            {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                _ => null,
            });

    public static string Markdown(string text) =>
        Map(text, letter => MarkdownPunctuation.Contains(letter) ? $"\\{letter}" : null);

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

    /// <summary>Lower-case ASCII letters, digits and hyphens: safe in a path, a link and a LaTeX label.</summary>
    public static string Slug(string text)
    {
        var slug = new StringBuilder();
        foreach (char letter in text)
        {
            if (slug.Length == LongestSlug)
                break;
            if (char.IsAsciiLetterOrDigit(letter))
                slug.Append(char.ToLowerInvariant(letter));
            else if (slug.Length > 0 && slug[^1] != '-')
                slug.Append('-');
        }

        return slug.Length == 0 ? "untitled" : slug.ToString().TrimEnd('-');
    }

    private static string Map(string text, Func<char, string?> escape)
    {
        var safe = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            if (escape(letter) is { } escaped)
                safe.Append(escaped);
            else
                safe.Append(IsUnsafe(letter) ? '?' : letter);
        }

        return safe.ToString();
    }

    /// <summary>Whether XML forbids it, or it can turn the direction of writing.</summary>
    private static bool IsUnsafe(char letter) =>
        char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format || letter >= '\uFFFE';
}
