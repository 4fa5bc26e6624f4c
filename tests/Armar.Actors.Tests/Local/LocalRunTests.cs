using System.Text;
using Armar.Studies;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Local;

public sealed class LocalRunTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Results_are_folded_in_plan_order_however_they_arrive()
    {
        var study = new ToyStudy(200)
        {
            Result = unit => SpinWait.SpinUntil(() => false, unit[^1] % 5) ? null : Encoding.UTF8.GetBytes(unit),
        };
        Assert.Equal(ToyStudy.Names(200), ToyStudy.Folded(Run(study, workers: 8)));
    }

    [Fact]
    public void A_full_disk_ends_the_run_with_advice_and_the_next_run_keeps_what_was_stored()
    {
        static ToyStudy Study() => new(3000) { Result = unit => Encoding.UTF8.GetBytes(unit.PadRight(2000)) };

        JournalException full = Assert.Throws<JournalException>(() => Run(Study(), pagesFree: 1000));
        ToyStudy again = Study();
        RunOutcome outcome = Run(again);

        Assert.Contains("disk is full", full.Message, StringComparison.Ordinal);
        Assert.InRange(again.Computed.Count, 1, 2999);
        Assert.Equal(ToyStudy.Names(3000), ToyStudy.Folded(outcome).Select(result => result.Trim()));
    }

    [Fact]
    public void A_failed_unit_is_named_the_rest_are_counted_truly_and_the_next_run_tries_only_it()
    {
        RunOutcome broken = Run(
            new ToyStudy(5) { Result = unit => unit == "3" ? throw new InvalidOperationException("boom") : [] }
        );
        var mended = new ToyStudy(5);

        Assert.Equal((5, 4), (broken.Units, broken.Done));
        Assert.Contains("3 (InvalidOperationException: boom)", broken.Failure, StringComparison.Ordinal);
        Assert.Null((Run(mended)).Failure);
        Assert.Equal(["3"], mended.Computed);
    }

    [Fact]
    public void Progress_counts_the_units_that_failed()
    {
        var study = new ToyStudy(5) { Result = unit => unit is "1" or "3" ? throw new IOException("no") : [] };
        RunStatus last = null;

        new LocalRun(study, null, "r") { Progress = status => last = status }.Run(CancellationToken.None);

        Assert.Equal((5, 2), (last.Done, last.Failed));
    }

    [Fact]
    public void The_first_results_are_folded_before_the_last_is_computed()
    {
        using var folded = new ManualResetEventSlim();
        var study = new ToyStudy(3)
        {
            Result = unit => unit != "2" || folded.Wait(TimeSpan.FromMinutes(1)) ? "early"u8.ToArray() : [],
            OnFold = folded.Set,
        };
        Assert.Equal(["early", "early", "early"], ToyStudy.Folded(Run(study)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void No_more_threads_compute_and_fold_at_once_than_there_are_workers(int workers)
    {
        int busy = 0;
        int excesses = 0;
        void Work()
        {
            if (Interlocked.Increment(ref busy) > workers)
                Interlocked.Increment(ref excesses);
            Thread.Sleep(5);
            Interlocked.Decrement(ref busy);
        }

        // It lasts for several commits, after each of which some results are folded.
        var study = new ToyStudy(200)
        {
            Result = _ =>
            {
                Work();
                return [];
            },
            OnFold = Work,
        };

        Assert.Equal(200, Run(study, workers).Done);
        Assert.Equal(0, excesses);
    }

    [Fact]
    public void With_one_worker_a_folds_parts_stay_on_its_thread()
    {
        static int ThreadOf(int part)
        {
            Thread.Sleep(2);
            return Environment.CurrentManagedThreadId;
        }

        int[] threads = FoldThreads.Limit(1, () => FoldThreads.Map(new int[50], ThreadOf));

        Assert.Equal([Environment.CurrentManagedThreadId], threads.Distinct());
    }

    [Fact]
    public void A_summary_that_fails_loses_no_result()
    {
        Assert.Throws<FormatException>(() => Run(new ToyStudy(5) { Result = _ => "unreadable"u8.ToArray() }));

        using SqliteJournal journal = SqliteJournal.Open(_folder[SqliteJournal.FileName]);
        Assert.Equal((RunState.Finished, 5), (journal.Runs()[0].State, journal.Units("r").Count));
    }

    [Fact]
    public void A_cancelled_run_keeps_what_was_finished()
    {
        using var cancellation = new CancellationTokenSource();
        var study = new ToyStudy(9)
        {
            Result = unit =>
            {
                if (unit == "3")
                    cancellation.Cancel();
                return [];
            },
        };
        var resumed = new ToyStudy(9);

        Assert.ThrowsAny<OperationCanceledException>(() => Run(study, workers: 1, cancellation: cancellation.Token));

        Assert.Equal(9, Run(resumed, workers: 1).Done);
        Assert.Equal(["4", "5", "6", "7", "8"], resumed.Computed.Order());
    }

    [Fact]
    public void A_unit_that_fails_twice_is_tried_a_third_time()
    {
        int tries = 0;
        var study = new ToyStudy(1) { Result = _ => ++tries < 3 ? throw new IOException("not yet") : [] };

        Assert.Null(Run(study).Failure);
        Assert.Equal(3, tries);
    }

    [Fact]
    public void Results_larger_than_the_threads_keep_all_arrive()
    {
        var study = new ToyStudy(80) { Result = _ => new byte[1 << 20] };

        Assert.Equal(
            80,
            new LocalRun(study, null, "r") { Workers = 4 }
                .Run(CancellationToken.None)
                .Outcome.Done
        );
    }

    [Fact]
    public void A_unit_that_cannot_fit_in_memory_is_refused_before_any_work()
    {
        var study = new ToyStudy(1) { LeastUnitBytes = long.MaxValue };

        Assert.Contains(
            "needs at least",
            Assert.Throws<InputException>(() => Run(study)).Message,
            StringComparison.Ordinal
        );
        Assert.Empty(study.Computed);
    }

    public void Dispose() => _folder.Dispose();

    private RunOutcome Run(
        ToyStudy study,
        int workers = 2,
        int pagesFree = 1_000_000,
        CancellationToken cancellation = default
    )
    {
        using var journal = SqliteJournal.Open(_folder[SqliteJournal.FileName]);
        journal.LimitGrowth(pagesFree);
        return new LocalRun(study, journal, "r") { Workers = workers }
            .Run(cancellation)
            .Outcome;
    }
}
