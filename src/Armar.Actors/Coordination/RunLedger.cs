using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>Which of one run's units are still to do, and what has gone wrong with them.</summary>
internal sealed class RunLedger(RunStatus status, IReadOnlyList<string> pending)
{
    /// <summary>Any worker may die once by chance. After two deaths a unit runs alone, where the blame is its own.</summary>
    private const int LossesBeforeIsolation = 2,
        MostLosses = 4,
        MostErrors = 3,
        MostCopies = 2;

    /// <summary>The weight that a tick keeps in the rate at each later one.</summary>
    private const double Memory = 0.97;

    private readonly Dictionary<string, Progress> _units = pending.ToDictionary(name => name, _ => new Progress());
    private readonly LinkedList<string> _queue = new(pending);
    private readonly List<string> _suspects = [];
    private double _seconds,
        _timed,
        _recentUnits,
        _recentSeconds;

    public RunStatus Status { get; private set; } = status;

    /// <summary>The computing time that it has been granted, by which runs take turns.</summary>
    public double Share { get; set; }

    public double MeanSeconds => _timed == 0 ? 1 : _seconds / _timed;

    public double LongestSeconds { get; private set; }

    public bool IsStored => _units.Count == 0;

    public bool HasSuspect => _suspects.Count > 0;

    public bool NeedsResult(string unit) => _units.TryGetValue(unit, out Progress? progress) && !progress.Received;

    public bool IsOpen(string unit) => _units.ContainsKey(unit);

    /// <summary>The next unit that a worker does not hold already.</summary>
    public string? Take(Func<string, bool> held)
    {
        for (LinkedListNode<string>? node = _queue.First, next; node is not null; node = next)
        {
            next = node.Next;
            bool wanted = NeedsResult(node.Value) && _units[node.Value].Waiting;
            if (wanted && held(node.Value))
                continue;
            _queue.Remove(node);
            if (wanted)
                return Claim(node.Value);
        }

        return null;
    }

    public string TakeSuspect() => Claim(_suspects[0]);

    /// <summary>Marks a unit as some worker's, so that it is not handed out.</summary>
    public string Claim(string unit)
    {
        _units[unit].Waiting = false;
        _suspects.Remove(unit);
        return unit;
    }

    public void HandBack(string unit)
    {
        if (_units[unit].Waiting)
            return;
        (_units[unit].Waiting, Status) = (true, Status with { Retried = Status.Retried + 1 });
        if (_units[unit].Losses >= LossesBeforeIsolation)
            _suspects.Add(unit);
        else
            _queue.AddFirst(unit);
    }

    /// <summary>Null if the unit will be tried again; otherwise why it has failed.</summary>
    public string? BlameForLoss(string unit, bool alone)
    {
        Progress progress = _units[unit];
        progress.Losses += alone || progress.Losses < LossesBeforeIsolation ? 1 : 0;
        return progress.Losses < MostLosses
            ? null
            : $"{MostLosses} workers died while they held it, the last two holding nothing else";
    }

    public bool BlameForError(string unit) => ++_units[unit].Errors >= MostErrors;

    /// <summary>The copy waits behind all fresh work, so a unit that is merely long wastes nobody's time.</summary>
    public void OfferCopy(string unit)
    {
        Progress progress = _units[unit];
        if (progress.Waiting || progress.Copies++ >= MostCopies)
            return;
        (progress.Waiting, Status) = (true, Status with { Retried = Status.Retried + 1 });
        _queue.AddLast(unit);
    }

    public void Receive(string unit) => _units[Claim(unit)].Received = true;

    public void Time(double seconds) =>
        (_seconds, _timed, LongestSeconds) = (_seconds + seconds, _timed + 1, Math.Max(LongestSeconds, seconds));

    public void Store(string unit, bool failed)
    {
        if (_units.Remove(unit))
        {
            (Status, _recentUnits) = (
                Status with
                {
                    Done = Status.Done + 1,
                    Failed = Status.Failed + (failed ? 1 : 0),
                },
                _recentUnits + 1
            );
        }
        _suspects.Remove(unit);
    }

    public void Tick(TimeSpan tick)
    {
        _recentSeconds += tick.TotalSeconds;
        Status = Status with { UnitsPerSecond = _recentUnits / _recentSeconds };
        (_recentUnits, _recentSeconds) = (Memory * _recentUnits, Memory * _recentSeconds);
    }

    private sealed class Progress
    {
        public bool Waiting { get; set; } = true;

        public bool Received { get; set; }

        public int Losses { get; set; }

        public int Errors { get; set; }

        public int Copies { get; set; }
    }
}
