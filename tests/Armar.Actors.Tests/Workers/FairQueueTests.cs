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

    private List<Job> Add(string run, int count)
    {
        List<Job> jobs = [.. ToyStudy.Names(count).Select(name => new Job(new UnitId(run, name), new()))];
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
