using System.Text.Json;
using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

/// <summary>How much a warning matters.</summary>
public enum Severity
{
    /// <summary>Says what was done with the data or the settings.</summary>
    Note,

    /// <summary>Some results are missing, or may mislead.</summary>
    Caution,

    /// <summary>The run must not pass as a success.</summary>
    Error,
}

/// <summary>One of the things that a warning lists: its words in the text, and the names that it is about.</summary>
internal sealed record Mention(string Words, params string[] Subjects);

/// <summary>Something that a reader of the results should know.</summary>
public sealed class Warning
{
    internal Warning(WarningCode code, string text, params IEnumerable<string> subjects)
    {
        Code = Spell(code);
        Severity = code.Severity();
        Subjects = [.. subjects.Distinct()];
        Text = text;
    }

    /// <summary>Its kind, such as <c>failed-fits</c>. Codes stay the same from release to release.</summary>
    public string Code { get; }

    /// <summary>How much it matters.</summary>
    public Severity Severity { get; }

    /// <summary>All the series, methods or keys that it is about, of which the text may name only a few.</summary>
    public IReadOnlyList<string> Subjects { get; }

    /// <summary>The warning in sentences, which a release may reword. A traceback may follow the first line.</summary>
    public string Text { get; }

    /// <summary>Its text.</summary>
    public override string ToString() => Text;

    internal static string Spell(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>A warning whose sentence lists the first few subjects, or no warning if there are none.</summary>
    internal static IEnumerable<Warning> About(
        WarningCode code,
        IEnumerable<string> subjects,
        Func<string, string> sentence,
        int mostNamed = 5
    ) => About(code, subjects.Select(subject => new Mention(subject, subject)), sentence, mostNamed);

    internal static IEnumerable<Warning> About(
        WarningCode code,
        IEnumerable<Mention> mentions,
        Func<string, string> sentence,
        int mostNamed = 5
    )
    {
        Mention[] all = [.. mentions];
        if (all.Length == 0)
            return [];
        string list = Figures.Some([.. all.Select(mention => mention.Words).Distinct()], mostNamed);
        return [new Warning(code, sentence(list), all.SelectMany(mention => mention.Subjects))];
    }

    /// <summary>Readers' notes are stored in journals as plain text, so they share one code.</summary>
    internal static Warning FromNote(string note) => new(WarningCode.Reading, note);

    internal JsonNode ToJson() =>
        new JsonObject
        {
            ["code"] = Code,
            ["severity"] = Spell(Severity),
            ["subjects"] = new JsonArray([.. Subjects.Select(subject => (JsonNode)subject)]),
            ["text"] = Text,
        };
}
