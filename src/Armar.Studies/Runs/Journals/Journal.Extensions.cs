namespace Armar.Studies.Runs.Journals;

// This part keeps the study with which a coordinator's run had finished, for as long as the run is being extended.
internal abstract partial class Journal
{
    private const string FinishedTable = "finished_studies";

    /// <summary>Keeps the run's present study until the run finishes again.</summary>
    public void KeepFinishedStudy(string run) =>
        Write(() =>
        {
            CreateOnFirstUse(FinishedTable, $"run TEXT PRIMARY KEY, study {Blob} NOT NULL");
            DeleteRows(FinishedTable, run);
            Execute($"INSERT INTO {FinishedTable} SELECT id, study FROM runs WHERE id = @p0", run);
        });

    /// <summary>Null unless the run had finished, and was then extended.</summary>
    public byte[]? FinishedStudy(string run) =>
        HasTable(FinishedTable)
            ? Query($"SELECT study FROM {FinishedTable} WHERE run = @p0", row => (byte[])row[0], run).FirstOrDefault()
            : null;

    /// <summary>Gives the run its earlier study back. The results beyond that stay, for a later extension.</summary>
    public void UndoExtension(RunStatus finished, byte[] study) =>
        WriteEvenIfFull(() =>
        {
            Execute("UPDATE runs SET study = @p1, units = @p2 WHERE id = @p0", finished.Id, study, finished.Units);
            SaveState(finished);
        });
}
