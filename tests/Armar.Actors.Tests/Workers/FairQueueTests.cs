using Armar.Actors.Workers;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Workers;

public class FairQueueTests
{
    private readonly FairQueue _queue = new();

    [Fact]
    public void A_new_run_gets_the_next_free_thread_and_keeps_it_until_it_has_had_as_long()
    {
        Add("long", 3);
        _queue.Finish(_queue.Take(), 10);
        Job running = _queue.Take();
        Add("short", 20);
        _queue.Finish(running, 10);

        List<string> order = [.. Enumerable.Range(0, 7).Select(_ => Work(2))];

        Assert.Equal([.. Enumerable.Repeat("short", 6), "long"], order);
    }

    [Fact]
    public void A_cancelled_job_is_never_started_and_a_closed_queue_gives_none()
    {
        Add("cancelled", 2).ForEach(job => job.Cancel());
        Add("wanted", 2);
        Assert.Equal("wanted", Work(0.1));
        _queue.Close();
        Assert.Null(_queue.Take());
    }

    [Fact]
    public void One_persons_many_runs_get_as_much_time_as_anothers_single_run()
    {
        Add("bob", 100, "bob");
        int bobs = 0;
        for (int turn = 0; turn < 100; turn++)
        {
            Add($"ann {turn}", 2, "ann");
            bobs += Work(2) == "bob" ? 1 : 0;
        }

        Assert.Equal(50, bobs);
    }

    [Fact]
    public void A_run_that_two_people_wait_for_has_both_their_shares()
    {
        Add("joint", 90, "ann", "bob");
        Add("single", 90, "eve");
        Assert.Equal(60, Enumerable.Range(0, 90).Count(_ => Work(2) == "joint"));
    }

    private List<Job> Add(string run, int count, params string[] people)
    {
        people = [.. people.DefaultIfEmpty(Owner.Unnamed)];
        List<Job> jobs =
        [
            .. ToyStudy.Names(count).Select(name => new Job(new UnitId(run, name), new()) { People = people }),
        ];
        jobs.ForEach(_queue.Add);
        return jobs;
    }

    private string Work(double seconds)
    {
        Job job = _queue.Take();
        _queue.Finish(job, seconds);
        return job.Unit.Run;
    }
}
