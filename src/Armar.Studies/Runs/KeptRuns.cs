using System.Text.Json.Nodes;
using Armar.Studies.Documents.Reports;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>
/// The runs that a folder held before its study was run on other data. A forecast is kept whole, as it is the
/// record of what was said at the time. Of a backtest the journal is kept, from which its files can be written again.
/// </summary>
internal static class KeptRuns
{
    public const string TargetKey = "target";

    private const string Folder = "earlier";

    /// <summary>
    /// Whether a study is another round of a stored one. It has its methods and some target, and it has other data or
    /// names an earlier round.
    /// </summary>
    public static bool IsNextRound(IStudy study, IStudy stored)
    {
        bool isNew = study.Definition.DataHash != stored.Definition.DataHash || !study.Definition.EarlierRound.IsEmpty;
        if (study is not IReusingStudy || !isNew)
            return false;
        JsonObject methods = study.DescribeMethods();
        string[] targets = TargetsOf(stored);
        return stored.DescribeMethods().All(method => methods.ContainsKey(method.Key))
            && (targets.Length == 0 || targets.Intersect(TargetsOf(study)).Any());
    }

    /// <summary>Null if there is none.</summary>
    public static string? Latest(string folder) => LatestNumber(folder) is > 0 and int last ? At(folder, last) : null;

    /// <summary>Where the next one goes. After a crash, part of it may be there already.</summary>
    public static string Next(string folder) => At(folder, LatestNumber(folder) + 1);

    /// <summary>Deletes from a round the files that its journal can give again.</summary>
    public static void KeepOnlyJournal(string round, IStudy study)
    {
        foreach (string name in OutputFolder.Written(round, study).Append(RunOutcome.RecordFile).Append(Report.File))
            File.Delete(Path.Combine(round, name));
        foreach (
            string inner in Directory.GetDirectories(round).Where(one => Directory.GetFileSystemEntries(one) is [])
        )
        {
            Directory.Delete(inner);
        }
    }

    private static string At(string folder, int number) => Path.Combine(folder, Folder, $"{number:000}");

    private static int LatestNumber(string folder)
    {
        string parent = Path.Combine(folder, Folder);
        IEnumerable<int> numbers =
            from round in Directory.Exists(parent) ? Directory.GetDirectories(parent) : []
            let number = int.TryParse(Path.GetFileName(round), out int parsed) ? parsed : 0
            where File.Exists(Path.Combine(At(folder, number), SqliteJournal.FileName))
            select number;
        return numbers.DefaultIfEmpty().Max();
    }

    private static string[] TargetsOf(IStudy study) =>
        study.Definition.Settings()[TargetKey] is JsonArray names ? [.. names.Select(name => $"{name}")] : [];
}
