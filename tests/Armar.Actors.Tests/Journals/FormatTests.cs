using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Journals;

/// <summary>
/// Journals as earlier releases left them. Never make one afresh: add another beside it. Format 1's holds
/// a toy run of five units, of which 0, 1 and 3 are stored and 4 has failed.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public FormatTests() =>
        File.Copy(Repository.File("tests/fixtures/journal-format-1.sqlite"), _folder[SqliteJournal.FileName]);

    [Fact]
    public void A_journal_of_format_1_is_read()
    {
        using SqliteJournal journal = Open();
        var study = StudyDefinition.FromBytes(journal.Study("r"));

        Assert.Equal([new RunRecord("r", "Toy", 1, RunState.Cancelled, 5, 4, 1)], journal.Runs());
        Assert.Equal(("toy", 5), (study.Kind, (int)study.Settings()["units"]));
        Assert.Equal([0, 1, 2], study.Data.ToByteArray());
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["0"] = null,
                ["1"] = null,
                ["3"] = null,
                ["4"] = "boom",
            },
            journal.Units("r")
        );
    }

    [Fact]
    public void A_run_in_a_journal_of_format_1_is_resumed()
    {
        // The format is on trial here, and the numerics may have moved on since.
        using (SqliteJournal journal = Open())
            journal.Admit(journal.Runs()[0] with { Numerics = StudyDefinition.NumericsVersion }, journal.Study("r"));
        using SqliteJournal resumed = Open();

        RunOutcome outcome = new LocalRun(new ToyStudy(5, dataBytes: 3), resumed, "r")
            .Run(CancellationToken.None)
            .Outcome;

        Assert.Equal(["stored 0", "stored 1", "2", "stored 3", "4"], ToyStudy.Folded(outcome));
    }

    public void Dispose() => _folder.Dispose();

    private SqliteJournal Open() => SqliteJournal.Open(_folder[SqliteJournal.FileName]);
}
