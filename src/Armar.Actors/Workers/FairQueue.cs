using System.Diagnostics;

namespace Armar.Actors.Workers;

/// <summary>
/// A worker's queued units. A free thread serves the person who has had the least time, and of that person's runs the
/// one that has had the least. Thread-safe.
/// </summary>
internal sealed class FairQueue
{
    /// <summary>A unit of at least this many seconds is long, and so is one of a run that has not been timed.</summary>
    private const double LongSeconds = 1;

    /// <summary>
    /// Before it takes a long unit, a thread waits this long for more of a run that is owed time and has just run dry.
    /// Otherwise each batch of short units could wait behind a long one.
    /// </summary>
    private static readonly TimeSpan Anticipation = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan IdleAccountsKept = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, RunAccount> _runs = [];
    private readonly Dictionary<string, PersonAccount> _people = [];
    private bool _isClosed;

    public int CountOf(string run)
    {
        lock (_runs)
            return _runs.GetValueOrDefault(run)?.Jobs.Count ?? 0;
    }

    public void Add(Job job)
    {
        lock (_runs)
        {
            RunAccount? run = _runs.GetValueOrDefault(job.Unit.Run);
            bool isOpen = run is { IsIdle: false } && run.People.SequenceEqual(job.People);
            if (run is null || !isOpen || !job.People.All(_people.ContainsKey))
                run = Open(job);
            run.Jobs.Enqueue(job);
            Monitor.Pulse(_runs);
        }
    }

    /// <summary>Waits for a job. Null once the queue is closed.</summary>
    public Job? Take()
    {
        lock (_runs)
        {
            while (!_isClosed)
            {
                PersonAccount? person = Neediest(_people.Values);
                RunAccount? run = Neediest(person?.Runs ?? []);
                if (run is not null && !AwaitsShorterUnits(person!, run))
                    return Start(person!, run);
                Monitor.Wait(_runs, run is null ? Timeout.InfiniteTimeSpan : Anticipation / 4);
            }

            return null;
        }
    }

    public void Finish(Job job, double seconds)
    {
        lock (_runs)
        {
            _runs[job.Unit.Run].Finish(job, seconds);
            _people[job.Payer].Finish(job, seconds);
        }
    }

    public void Close()
    {
        lock (_runs)
        {
            _isClosed = true;
            Monitor.PulseAll(_runs);
        }
    }

    private static T? Neediest<T>(IEnumerable<T> accounts)
        where T : Account => accounts.Where(account => account.HasJob()).MinBy(account => account.Charge);

    /// <summary>A newcomer starts just ahead of those that wait, and is not owed the time before it came.</summary>
    private static double StartingSeconds(IReadOnlyCollection<Account> rivals)
    {
        double level = rivals.Where(rival => rival.HasJob()).Min(rival => (double?)rival.Seconds)
            ?? rivals.Max(rival => (double?)rival.Seconds)
            ?? 0;
        return level - LongSeconds;
    }

    private static Job Start(PersonAccount person, RunAccount run)
    {
        Job job = run.Jobs.Dequeue();
        job.Payer = person.Name;
        person.Running[job] = run.UnitSeconds;
        run.Running[job] = run.UnitSeconds;
        return job;
    }

    /// <summary>
    /// Gives the job's run an account if it has none, and puts that under the people who now wait for it.
    /// </summary>
    private RunAccount Open(Job job)
    {
        foreach ((string idle, _) in _runs.Where(pair => pair.Value.IsIdle).ToList())
            _runs.Remove(idle);
        foreach ((string idle, _) in _people.Where(pair => pair.Value.IsIdle).ToList())
            _people.Remove(idle);
        foreach (string name in job.People.Where(name => !_people.ContainsKey(name)))
            _people[name] = new PersonAccount(name) { Seconds = StartingSeconds(_people.Values) };

        if (!_runs.TryGetValue(job.Unit.Run, out RunAccount? run))
        {
            RunAccount[] rivals = [.. _runs.Values.Where(other => other.People.Intersect(job.People).Any())];
            run = _runs[job.Unit.Run] = new RunAccount { Seconds = StartingSeconds(rivals) };
        }

        run.People = job.People;
        foreach (PersonAccount person in _people.Values)
            person.Runs = [.. _runs.Values.Where(other => other.People.Contains(person.Name))];
        return run;
    }

    private bool AwaitsShorterUnits(PersonAccount person, RunAccount run) =>
        run.UnitSeconds >= LongSeconds
        && (
            _people.Values.Any(other => other.IsOwedBefore(person)) || person.Runs.Any(other => other.IsOwedBefore(run))
        );

    /// <summary>The time that a run or a person has had.</summary>
    private abstract class Account
    {
        private long _lastActive = Stopwatch.GetTimestamp();

        /// <summary>The jobs that threads are on, with the seconds that each is expected to take.</summary>
        public Dictionary<Job, double> Running { get; } = [];

        /// <summary>The time that its finished units have taken.</summary>
        public double Seconds { get; set; }

        /// <summary>What its last unit took.</summary>
        public double UnitSeconds { get; private set; } = LongSeconds;

        public double Charge => Seconds + Running.Values.Sum();

        public bool IsIdle =>
            Running.Count == 0 && !HasJob() && Stopwatch.GetElapsedTime(_lastActive) > IdleAccountsKept;

        public abstract bool HasJob();

        /// <summary>Whether it has had less time, and more of its short units are probably on their way.</summary>
        public bool IsOwedBefore(Account other) =>
            UnitSeconds < LongSeconds && Charge < other.Charge && Stopwatch.GetElapsedTime(_lastActive) < Anticipation;

        public void Finish(Job job, double seconds)
        {
            Running.Remove(job);
            Seconds += seconds;
            UnitSeconds = seconds;
            _lastActive = Stopwatch.GetTimestamp();
        }
    }

    private sealed class RunAccount : Account
    {
        public Queue<Job> Jobs { get; } = [];

        public string[] People { get; set; } = [];

        public override bool HasJob()
        {
            while (Jobs.TryPeek(out Job? job) && job.Cancellation.IsCancellationRequested)
                Jobs.Dequeue();
            return Jobs.Count > 0;
        }
    }

    private sealed class PersonAccount(string name) : Account
    {
        public string Name => name;

        public RunAccount[] Runs { get; set; } = [];

        public override bool HasJob() => Array.Exists(Runs, run => run.HasJob());
    }
}
