using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Reads the run in a folder, finished or not, and computes nothing. It may be growing meanwhile.</summary>
internal sealed class FolderReader : IDisposable
{
    /// <summary>The key of the folder that a run is written to.</summary>
    public const string Out = "out";

    private readonly SqliteJournal _journal;
    private readonly string _run;

    /// <exception cref="InputException">The folder does not hold one run.</exception>
    public FolderReader(string folder)
    {
        if (!HoldsRun(folder))
        {
            string fault = Directory.Exists(folder) ? $"has no {SqliteJournal.FileName}" : "is not a folder";
            throw new InputException($"{folder} {fault}. Name the folder that a study was given as --out.");
        }

        _journal = SqliteJournal.Open(Path.Combine(folder, SqliteJournal.FileName));
        try
        {
            _run = _journal.Runs() switch
            {
                [var only] => only.Id,
                [] => throw new InputException($"{folder} holds no run yet. Start it again with the same command."),
                _ => throw new InputException(
                    $"{folder} holds a coordinator's journal of several runs. "
                        + "Its dashboard has their reports, and 'armar fetch' writes one's files."
                ),
            };
            Study = _journal.Study(_run)!;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public byte[] Study { get; }

    public static bool HoldsRun(string folder) => File.Exists(Path.Combine(folder, SqliteJournal.FileName));

    /// <summary>Whether a folder is the one that a study with these settings is written to.</summary>
    public static bool IsOut(SettingTable settings, string folder)
    {
        return settings.List(Out, split: false) is [string output] && Whole(output) == Whole(folder);

        static string Whole(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }

    public RunOutcome Fold(IStudy study, CancellationToken cancellation)
    {
        StoredUnits stored = _journal.Units(_run, study.Plan().IndexOf);
        var fold = new ResultFold(study, stored.Contains, units => _journal.Read(_run, units));
        return fold.Conclude(_journal.Runs()[0].Numerics, cancellation);
    }

    public void Dispose() => _journal.Dispose();
}
