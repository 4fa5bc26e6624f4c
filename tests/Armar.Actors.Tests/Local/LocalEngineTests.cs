using System.Text;
using Armar.Actors.Local;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Local;

public sealed class LocalEngineTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task Results_are_folded_in_plan_order_however_they_arrive()
    {
        var study = new ToyStudy(200)
        {
            Result = unit => SpinWait.SpinUntil(() => false, unit[^1] % 5) ? null : Encoding.UTF8.GetBytes(unit),
        };
        Assert.Equal(ToyStudy.Names(200), ToyStudy.Folded(await RunAsync(study, workers: 8)));
    }

    [Fact]
    public async Task A_full_disk_ends_the_run_with_advice_and_the_next_run_keeps_what_was_stored()
    {
        static ToyStudy Study() => new(3000) { Result = unit => Encoding.UTF8.GetBytes(unit.PadRight(2000)) };

        JournalException full = await Assert.ThrowsAsync<JournalException>(() => RunAsync(Study(), pagesFree: 1000));
        ToyStudy again = Study();
        RunOutcome outcome = await RunAsync(again);

        Assert.Contains("disk is full", full.Message, StringComparison.Ordinal);
        Assert.InRange(again.Computed.Count, 1, 2999);
        Assert.Equal(ToyStudy.Names(3000), ToyStudy.Folded(outcome).Select(result => result.Trim()));
    }

    [Fact]
    public async Task A_failed_unit_is_named_the_rest_are_counted_truly_and_the_next_run_tries_only_it()
    {
        RunOutcome broken = await RunAsync(
            new ToyStudy(5) { Result = unit => unit == "3" ? throw new InvalidOperationException("boom") : [] }
        );
        var mended = new ToyStudy(5);

        Assert.Equal((5, 4), (broken.Units, broken.Done));
        Assert.Contains("3 (InvalidOperationException: boom)", broken.Failure, StringComparison.Ordinal);
        Assert.Null((await RunAsync(mended)).Failure);
        Assert.Equal(["3"], mended.Computed);
    }

    [Fact]
    public async Task The_first_results_are_folded_before_the_last_is_computed()
    {
        using var folded = new ManualResetEventSlim();
        var study = new ToyStudy(3)
        {
            Result = unit => unit != "2" || folded.Wait(TimeSpan.FromMinutes(1)) ? "early"u8.ToArray() : [],
            OnFold = folded.Set,
        };
        Assert.Equal(["early", "early", "early"], ToyStudy.Folded(await RunAsync(study)));
    }

    [Fact]
    public async Task A_summary_that_fails_loses_no_result()
    {
        await Assert.ThrowsAsync<FormatException>(() =>
            RunAsync(new ToyStudy(5) { Result = _ => "unreadable"u8.ToArray() })
        );

        using SqliteJournal journal = SqliteJournal.Open(_folder[SqliteJournal.FileName]);
        Assert.Equal((RunState.Finished, 5), (journal.Runs()[0].State, journal.Units("r").Count));
    }

    public void Dispose() => _folder.Dispose();

    private async Task<RunOutcome> RunAsync(ToyStudy study, int workers = 2, int pagesFree = 1_000_000)
    {
        using var timeouts = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        await using var engine = new LocalEngine(study, () =>
        {
            var journal = SqliteJournal.Open(_folder[SqliteJournal.FileName]);
            journal.LimitGrowth(pagesFree);
            return journal;
        });
        await engine.ComputeAsync("r", workers, _ => { }, timeouts.Token);
        return await engine.SummariseAsync("r", timeouts.Token);
    }
}
