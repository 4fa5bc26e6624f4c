using Armar.Actors.Messages;
using Armar.Studies;
using Armar.Studies.Runs;

namespace Armar.Actors.Workers;

/// <summary>
/// The studies that a worker has or is fetching: those that it holds units of, and a few recent ones.
/// </summary>
internal sealed class StudyCache(WorkerSettings settings) : IDisposable
{
    private const int IdleTicksKept = 120;

    private const int MostIdleStudies = 4;

    /// <summary>
    /// An interpreter may take hundreds of megabytes, so only the latest studies of code keep theirs when out of use.
    /// </summary>
    private const int LatestWithInterpreters = 2;

    private readonly Dictionary<string, Entry> _entries = [];
    private long _uses;

    /// <summary>Why it cannot run some of them. It tries again once it has forgotten such a study.</summary>
    public Dictionary<string, string> Declined =>
        _entries
            .Where(pair => pair.Value.Refusal is not null)
            .ToDictionary(pair => pair.Key, pair => pair.Value.Refusal!);

    public bool HasDeclined(string run) => _entries.GetValueOrDefault(run)?.Refusal is not null;

    public void Decline(string run, string reason) => _entries.GetValueOrDefault(run)?.Refusal = reason;

    /// <summary>Null until it has all arrived. The first thread that needs it opens it.</summary>
    public Lazy<IStudy>? Find(string run) => _entries.GetValueOrDefault(run)?.Study;

    /// <summary>The first request for a study that is not known yet.</summary>
    public StudyWanted? Want(string run) => _entries.TryAdd(run, new Entry()) ? new StudyWanted(run, 0) : null;

    /// <summary>A run that was started again is opened again, as its interpreters may hold code since edited.</summary>
    /// <returns>The request for its study, if that is needed.</returns>
    public StudyWanted? Accept(CodeTerms terms)
    {
        if (_entries.GetValueOrDefault(terms.Run)?.Terms is { } earlier && earlier.Opening != terms.Opening)
            Forget(terms.Run);
        StudyWanted? wanted = Want(terms.Run);
        _entries[terms.Run].Terms = terms;
        return wanted;
    }

    /// <summary>The request for the next part, if this one was awaited and is not the last.</summary>
    public StudyWanted? Add(StudyPart part)
    {
        if (_entries.GetValueOrDefault(part.Run) is not { Study: null } entry)
            return null;
        if (part.Part.Offset != entry.Parts.Received)
            return null;
        entry.Advanced = true;
        if (entry.Parts.Add(part.Part) is not { } bytes)
            return new StudyWanted(part.Run, entry.Parts.Received);
        entry.Bytes = bytes.Length;
        entry.Study = new Lazy<IStudy>(() => Open(bytes));
        entry.Parts = new PartJoiner();
        return null;
    }

    public void NoteUse(string run) => _entries.GetValueOrDefault(run)?.LastUse = ++_uses;

    /// <summary>
    /// Forgets the studies out of use that are too many or too large to keep, and ends spare interpreters.
    /// </summary>
    public void Trim(IReadOnlySet<string> inUse)
    {
        // A refusal is kept, as the coordinator would otherwise offer that run again.
        KeyValuePair<string, Entry>[] latestFirst =
        [
            .. _entries
                .Where(pair => pair.Value.Refusal is null)
                .OrderByDescending(pair => inUse.Contains(pair.Key))
                .ThenByDescending(pair => pair.Value.LastUse),
        ];
        long bytes = 0;
        int idle = 0;
        int withCode = 0;
        foreach ((int place, (string run, Entry entry)) in latestFirst.Index())
        {
            bool isIdle = !inUse.Contains(run);
            bytes += entry.Bytes;
            idle += isIdle ? 1 : 0;
            withCode += entry.Code is null ? 0 : 1;
            bool fits = place == 0 || bytes * WorkerSettings.MemoryPerStoredByte <= settings.Memory;
            bool isKept = !isIdle || (fits && idle <= MostIdleStudies);
            if (!isKept)
                _entries.Remove(run);

            // Waiting for an interpreter to end must not hold up the worker's reports.
            int mostWithCode = isIdle ? LatestWithInterpreters : settings.Threads + WorkerSettings.RunsAtOnce - 1;
            if (entry.Code is { } code && (!isKept || withCode > mostWithCode))
                _ = Task.Run(code.Stop);
        }
    }

    /// <summary>Forgets studies long out of use, and returns the requests that seem to have been lost.</summary>
    public List<StudyWanted> Tick(IReadOnlySet<string> inUse)
    {
        Trim(inUse);
        var again = new List<StudyWanted>();
        foreach ((string run, Entry entry) in _entries.ToList())
        {
            entry.Idle = inUse.Contains(run) ? 0 : entry.Idle + 1;
            if (entry.Idle > (entry.Study is null ? 0 : IdleTicksKept))
                Forget(run);
            else if (entry.Study is null && !entry.Advanced)
                again.Add(new StudyWanted(run, entry.Parts.Received));
            entry.Advanced = false;
        }

        return again;
    }

    public void Dispose() => _entries.Keys.ToList().ForEach(Forget);

    private IStudy Open(byte[] bytes)
    {
        IStudy study = settings.OpenStudy(bytes);
        if (!study.RunsCode)
            return study;
        if (!settings.AllowsCode)
            throw new InputException("The study runs code, and this worker was started without --allow-code.");
        try
        {
            study.CheckCode();
            return study;
        }
        catch
        {
            study.Code?.Stop();
            throw;
        }
    }

    private void Forget(string run)
    {
        if (_entries.Remove(run, out Entry? entry))
            entry.Code?.Stop();
    }

    private sealed class Entry
    {
        public string? Refusal { get; set; }

        public CodeTerms? Terms { get; set; }

        public PartJoiner Parts { get; set; } = new();

        public Lazy<IStudy>? Study { get; set; }

        /// <summary>Null until the study is opened, and if it has no code.</summary>
        public IUserCode? Code => Study is { IsValueCreated: true } ? Study.Value.Code : null;

        /// <summary>The size of its stored form, once that has arrived.</summary>
        public int Bytes { get; set; }

        /// <summary>Higher for a study of which a unit was computed later.</summary>
        public long LastUse { get; set; }

        public bool Advanced { get; set; }

        public int Idle { get; set; }
    }
}
