using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Documents.Reports;

namespace Armar.Studies.Runs;

/// <summary>What any finished study found, and the means to write it as the command does.</summary>
public abstract class StudyResult
{
    private readonly RunOutcome _outcome;

    private protected StudyResult(RunOutcome outcome)
    {
        _outcome = outcome;
        WarningDetails = outcome.Failure is { } failure
            ? [new Warning(WarningCode.RunFailed, failure), .. outcome.Warnings]
            : [.. outcome.Warnings];
    }

    /// <summary>The findings in sentences, as the report opens with them.</summary>
    public IReadOnlyList<string> Conclusion => _outcome.Output.Page.Answer;

    /// <summary>What to distrust: failed fits, filled gaps, few forecasts.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. WarningDetails.Select(warning => warning.Text)];

    /// <summary>The same warnings, each with its code, subjects and severity.</summary>
    public IReadOnlyList<Warning> WarningDetails { get; }

    /// <summary>The names of its tables, such as <c>accuracy.csv</c>.</summary>
    public IReadOnlyList<string> TableNames => [.. _outcome.Output.Tables.Select(table => table.File)];

    /// <summary>Any of its tables, a row at a time.</summary>
    /// <exception cref="ArgumentException">It has no such table.</exception>
    public IEnumerable<ResultRow> Table(string name)
    {
        Table table = _outcome.Output.Tables.FirstOrDefault(table => table.File == name)
            ?? throw new ArgumentException(
                $"There is no table '{name}'. {Spelling.Advice(name, TableNames)}",
                nameof(name)
            );
        return ResultRow.Of(table);
    }

    /// <summary>Writes the same tables as the command line, over any of the same names.</summary>
    public void Save(string folder) =>
        FolderSave.Save(folder, [.. _outcome.Output.Tables.Select(table => table.ToFile())]);

    /// <summary>
    /// Writes report.html, with all the files that the command does, over any of the same names.
    /// </summary>
    /// <returns>The path of report.html.</returns>
    public string WriteReport(string folder)
    {
        _outcome.Save(folder);
        return Path.Combine(folder, Report.File);
    }
}
