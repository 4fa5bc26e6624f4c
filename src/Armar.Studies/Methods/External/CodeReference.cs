using System.Text.RegularExpressions;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.External;

internal enum Language
{
    Python,
    R,
    Program,
}

/// <summary>Where a user's method is found, as a spec names it.</summary>
/// <param name="Text">As it was typed. It is the method's kind.</param>
/// <param name="Language">What runs it.</param>
internal sealed partial record CodeReference(string Text, Language Language)
{
    /// <summary>The path of the script, if the code is in one.</summary>
    public string? Script { get; private init; }

    /// <summary>The installed Python module or R package, if the code is in one.</summary>
    public string? Module { get; private init; }

    /// <summary>The function, class or estimator.</summary>
    public string? Name { get; private init; }

    /// <summary>What starts another program.</summary>
    public string? Command { get; private init; }

    /// <summary>Whether the text starts with a language and a colon.</summary>
    public static bool IsOne(string text) => LanguageOf(text) is not null;

    /// <exception cref="FormatException">
    /// It has too few parts or too many. The message gives the right form.
    /// </exception>
    public static CodeReference Parse(string text)
    {
        var code = new CodeReference(text, LanguageOf(text)!.Value);
        return (code.Language, Parts(text)) switch
        {
            (Language.Program, [var command]) => code with { Command = command },
            (Language.Program, [var command, var script]) => code with { Command = command, Script = script },
            (_, [var script, var name]) when code.IsScript(script) => code with { Script = script, Name = name },
            (_, [var module, var name]) => code with { Module = module, Name = name },
            (Language.Python, _) => throw new FormatException("python:FILE.py:FUNCTION or python:MODULE:CLASS"),
            (Language.R, _) => throw new FormatException("r:FILE.R:FUNCTION or r:PACKAGE:FUNCTION"),
            _ => throw new FormatException("program:COMMAND or program:COMMAND:SCRIPT"),
        };
    }

    public static bool HasFolder(string path) => path.AsSpan().ContainsAny('/', '\\');

    private static Language? LanguageOf(string text)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        string prefix = text[..Math.Max(colon, 0)].Trim();
        return Enum.GetValues<Language>()
            .Where(language => prefix.Equals(SettingTable.Spell(language), StringComparison.OrdinalIgnoreCase))
            .Cast<Language?>()
            .FirstOrDefault();
    }

    /// <summary>What follows the language, without quotes. None if a part is empty.</summary>
    private static string[] Parts(string text)
    {
        Match match = PartsPattern().Match(text);
        string[] parts = [.. match.Groups["part"].Captures.Select(part => part.Value.Trim())];
        return parts.Contains("") ? [] : parts;
    }

    /// <summary>A colon separates parts, unless it is in quotes or follows a drive letter.</summary>
    [GeneratedRegex(
        """^[^:]*(?>:\s*(?:"(?<part>[^"]*)"\s*|'(?<part>[^']*)'\s*|(?<part>(?:[A-Za-z]:[\\/])?[^:]*)))+$"""
    )]
    private static partial Regex PartsPattern();

    private bool IsScript(string part) =>
        HasFolder(part) || part.EndsWith(Language == Language.R ? ".r" : ".py", StringComparison.OrdinalIgnoreCase);
}
