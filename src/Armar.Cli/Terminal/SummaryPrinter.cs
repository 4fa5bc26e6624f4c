using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods.External;

namespace Armar.Cli.Terminal;

/// <summary>Prints a summary in one of its styles. Warnings go to standard error in each.</summary>
internal static class SummaryPrinter
{
    /// <summary>A screen has 40 lines, and a few are left for progress and an error.</summary>
    private const int MostLines = 36;
    private const int MostAnswerLines = 11;
    private const int MostScopeLines = 4;
    private const int MostWarningLines = 8;
    private const int MostLinesOfOneWarning = 4;
    private const int MostTracebackLines = 6;
    private const string WarningPrefix = "warning: ";

    public static void Print(Screen screen, Summary summary, SummaryStyle style)
    {
        if (style == SummaryStyle.Json)
            PrintJson(screen, summary);
        else if (style == SummaryStyle.Full)
            PrintFull(screen, summary);
        else
            PrintBrief(screen, summary);
    }

    private static void PrintBrief(Screen screen, Summary summary)
    {
        List<string> answer = BriefAnswer(summary);

        // A wild forecast's row is usually the table's last, and neither it nor its warning may be cut.
        string wildCode = Warning.Spell(WarningCode.WildForecast);
        Warning[] wild = [.. summary.Warnings.Where(warning => warning.Code == wildCode)];
        List<string> warnings =
        [
            .. BriefWarnings([.. wild.Union(summary.Warnings).Select(Cause)]),
            .. BriefTraceback(summary.Warnings),
        ];
        PrintBlock(screen, answer);
        if (summary.Exhibits is [var exhibit, ..])
        {
            int blankLines = 2;
            int room = MostLines - answer.Count - warnings.Count - summary.NextSteps.Count - blankLines;
            PrintBlock(screen, TextTable.Fitted(exhibit, room, [.. wild.SelectMany(warning => warning.Subjects)]));
        }

        PrintEnd(screen, warnings, summary);
    }

    private static void PrintFull(Screen screen, Summary summary)
    {
        foreach (string paragraph in summary.Answer)
            PrintBlock(screen, TextLines.Wrap(paragraph));
        screen.Print(summary.Title, summary.Facts);
        foreach (Exhibit exhibit in summary.Exhibits)
            screen.Print(exhibit);
        PrintEnd(screen, summary.Warnings.SelectMany(WholeWarning), summary);
    }

    private static void PrintJson(Screen screen, Summary summary)
    {
        var json = new JsonObject
        {
            ["title"] = summary.Title,
            ["answer"] = new JsonArray([.. summary.Answer.Select(paragraph => (JsonNode)paragraph)]),
            ["warnings"] = new JsonArray([.. summary.Warnings.Select(warning => (JsonNode)warning.Text)]),
            ["warning_details"] = new JsonArray([.. summary.Warnings.Select(warning => warning.ToJson())]),
        };
        foreach ((string name, JsonNode? value) in summary.Data())
            json[name] = value?.DeepClone();
        screen.Print(json);
        foreach (Warning warning in summary.Warnings)
            screen.Status(WarningPrefix + Cause(warning));
    }

    /// <summary>The first paragraph, and as many whole ones after it as fit, and the scope.</summary>
    private static List<string> BriefAnswer(Summary summary)
    {
        string first = summary.Answer.Count > 0 ? summary.Answer[0] : summary.Title;
        List<string> lines = TextLines.First(TextLines.Wrap(first), MostAnswerLines);
        foreach (string paragraph in summary.Answer.Skip(1).Where(paragraph => paragraph != summary.Scope))
        {
            List<string> more = ["", .. TextLines.Wrap(paragraph)];
            if (lines.Count + more.Count > MostAnswerLines)
                break;
            lines.AddRange(more);
        }

        if (summary.Scope is { } scope && scope != first)
            lines.AddRange(["", .. TextLines.First(TextLines.Wrap(scope), MostScopeLines)]);
        return lines;
    }

    private static List<string> BriefWarnings(IReadOnlyList<string> warnings)
    {
        List<string> lines = [];
        foreach ((int shown, string warning) in warnings.Index())
        {
            List<string> more = TextLines.First(TextLines.Wrap(warning, WarningPrefix), MostLinesOfOneWarning);
            int closingLines = shown + 1 < warnings.Count ? 1 : 0;
            if (lines.Count + more.Count + closingLines > MostWarningLines)
            {
                string rest = Figures.Count(warnings.Count - shown, "more warning");
                return [.. lines, $"{WarningPrefix}... and {rest}, which --full prints."];
            }

            lines.AddRange(more);
        }

        return lines;
    }

    private static string Cause(Warning warning) => FailureText.Cause(warning.Text);

    private static IEnumerable<string> WholeWarning(Warning warning) =>
        TextLines.Wrap(Cause(warning), WarningPrefix).Concat(Traceback(warning));

    /// <summary>The first traceback. A long one keeps its start, where the user's code is, and its end.</summary>
    private static List<string> BriefTraceback(IEnumerable<Warning> warnings)
    {
        string[] lines = warnings.Select(Traceback).FirstOrDefault(traceback => traceback.Length > 0) ?? [];
        if (lines.Length > MostTracebackLines)
            lines = [.. lines[..(MostTracebackLines / 2)], "    ...", .. lines[^((MostTracebackLines / 2) - 1)..]];
        return lines.Length == 0 ? [] : ["The first failure:", .. lines];
    }

    /// <summary>A warning's further lines. They are indented, so that nobody takes them for Armar's messages.</summary>
    private static string[] Traceback(Warning warning) =>
        [.. warning.Text.Split('\n').Skip(1).Select(line => $"    {line}")];

    private static void PrintBlock(Screen screen, List<string> lines)
    {
        lines.ForEach(screen.Print);
        screen.Print("");
    }

    private static void PrintEnd(Screen screen, IEnumerable<string> warnings, Summary summary)
    {
        foreach (string line in warnings)
            screen.Status(line);
        foreach (string line in summary.NextSteps)
            screen.Print(line);
    }
}
