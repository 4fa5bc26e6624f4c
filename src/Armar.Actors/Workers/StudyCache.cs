using Armar.Actors.Messages;
using Armar.Studies.Runs;

namespace Armar.Actors.Workers;

/// <summary>The studies that a worker has fetched or is fetching. A run's id is its fingerprint, so a copy never goes stale.</summary>
internal sealed class StudyCache(Func<byte[], IStudy> open)
{
    private const int IdleTicksKept = 120;

    private readonly Dictionary<string, Entry> _entries = [];

    /// <summary>Null until it has all arrived. The first thread that needs it opens it.</summary>
    public Lazy<IStudy>? Find(string run) => _entries.GetValueOrDefault(run)?.Study;

    /// <summary>The first request for a study that is not known yet.</summary>
    public StudyWanted? Want(string run) => _entries.TryAdd(run, new Entry()) ? new StudyWanted(run, 0) : null;

    /// <summary>The request for the next part, if this one was awaited and is not the last.</summary>
    public StudyWanted? Add(StudyPart part)
    {
        if (
            !_entries.TryGetValue(part.Run, out Entry? entry)
            || entry.Study is not null
            || part.Part.Offset != entry.Parts.Received
        )
        {
            return null;
        }
        entry.Advanced = true;
        if (entry.Parts.Add(part.Part) is not { } bytes)
            return new StudyWanted(part.Run, entry.Parts.Received);
        (entry.Study, entry.Parts) = (new Lazy<IStudy>(() => open(bytes)), new PartJoiner());
        return null;
    }

    /// <summary>Forgets studies long out of use, and returns the requests that seem to have been lost.</summary>
    public List<StudyWanted> Tick(IReadOnlySet<string> inUse)
    {
        var again = new List<StudyWanted>();
        foreach ((string run, Entry entry) in _entries.ToList())
        {
            entry.Idle = inUse.Contains(run) ? 0 : entry.Idle + 1;
            if (entry.Idle > (entry.Study is null ? 0 : IdleTicksKept))
                _entries.Remove(run);
            else if (entry.Study is null && !entry.Advanced)
                again.Add(new StudyWanted(run, entry.Parts.Received));
            entry.Advanced = false;
        }

        return again;
    }

    private sealed class Entry
    {
        public PartJoiner Parts { get; set; } = new();

        public Lazy<IStudy>? Study { get; set; }

        public bool Advanced { get; set; }

        public int Idle { get; set; }
    }
}
