using System.Diagnostics;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Threads that compute units in the order given, and keep the results until they are collected.</summary>
internal sealed class UnitThreads : IDisposable
{
    /// <summary>The threads wait while results of this size are uncollected.</summary>
    private const int MostBytesKept = 32 << 20;

    /// <summary>About what is kept for a result, besides its bytes.</summary>
    private const int BytesPerResult = 200;

    /// <summary>A user's method may never notice that it was cancelled.</summary>
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(2);

    private readonly object _gate = new();
    private readonly int _cores;
    private readonly UnitQueue _units;
    private readonly Func<string, CancellationToken, UnitResult> _compute;
    private readonly CancellationTokenSource _stop;
    private List<UnitResult> _results = [];
    private long _bytesKept;
    private int _working;
    private int _computing;
    private bool _isCoreWanted;

    /// <param name="cores">How many threads may be busy at once, counting a caller that has borrowed a core.</param>
    /// <param name="count">How many threads to start.</param>
    /// <param name="units">What to compute, and the batch of each.</param>
    /// <param name="compute">Computes one of them.</param>
    /// <param name="cancellation">Stops the threads.</param>
    public UnitThreads(
        int cores,
        int count,
        IEnumerable<(string Unit, int Batch)> units,
        Func<string, CancellationToken, UnitResult> compute,
        CancellationToken cancellation
    )
    {
        _cores = cores;
        _units = new UnitQueue(units, count);
        _compute = compute;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _working = count;
        CancellationToken token = _stop.Token;
        foreach (int thread in Enumerable.Range(0, count))
            new Thread(() => Work(thread, token)) { IsBackground = true, Name = $"compute-{thread}" }.Start();
    }

    /// <summary>The first exception that a unit let out. It stops all the threads.</summary>
    public Exception? Error { get; private set; }

    /// <summary>Takes the results so far, after waiting as long as this for the threads to end.</summary>
    /// <returns>Also whether they are the last, as the units have run out or the work has been stopped.</returns>
    public (List<UnitResult> Results, bool AreLast) Collect(TimeSpan wait)
    {
        lock (_gate)
        {
            if (_working > 0 && _bytesKept < MostBytesKept)
                Monitor.Wait(_gate, wait);
            bool isStopped = _stop.IsCancellationRequested;
            if (isStopped)
                AwaitThreads();

            List<UnitResult> results = _results;
            (_results, _bytesKept) = ([], 0);
            Monitor.PulseAll(_gate);
            return (results, isStopped || _working == 0);
        }
    }

    /// <summary>Keeps one core free of new units, until <see cref="ReturnCore"/>.</summary>
    /// <returns>Whether it is free already, or became so within the wait.</returns>
    public bool BorrowCore(TimeSpan wait)
    {
        lock (_gate)
        {
            _isCoreWanted = true;
            if (_computing == _cores)
                Monitor.Wait(_gate, wait);
            return _computing < _cores;
        }
    }

    public void ReturnCore()
    {
        lock (_gate)
        {
            _isCoreWanted = false;
            Monitor.PulseAll(_gate);
        }
    }

    public void Dispose()
    {
        bool wasStopped = _stop.IsCancellationRequested;
        _stop.Cancel();
        lock (_gate)
        {
            Monitor.PulseAll(_gate);
            if (!wasStopped)
                AwaitThreads();
            if (_working == 0)
                _stop.Dispose();
        }
    }

    private void AwaitThreads()
    {
        Monitor.PulseAll(_gate);
        long started = Stopwatch.GetTimestamp();
        while (_working > 0 && Stopwatch.GetElapsedTime(started) < TimeToStop)
            Monitor.Wait(_gate, TimeToStop / 10);
    }

    private void Work(int thread, CancellationToken token)
    {
        try
        {
            while (Next(thread, token) is { } unit)
                Keep(_compute(unit, token));
        }
        catch (Exception error)
        {
            if (!token.IsCancellationRequested)
            {
                Error ??= error;
                _stop.Cancel();
            }
        }
        finally
        {
            lock (_gate)
            {
                if (--_working == 0)
                    Monitor.PulseAll(_gate);
            }
        }
    }

    private string? Next(int thread, CancellationToken token)
    {
        lock (_gate)
        {
            while (MustWait() && !token.IsCancellationRequested)
                Monitor.Wait(_gate);
            if (token.IsCancellationRequested || _units.Next(thread) is not { } unit)
                return null;
            _computing++;
            return unit;
        }

        bool MustWait() => _bytesKept >= MostBytesKept || (_isCoreWanted && _computing == _cores - 1);
    }

    private void Keep(UnitResult result)
    {
        lock (_gate)
        {
            _computing--;
            _results.Add(result);
            _bytesKept += result.Bytes.Length + BytesPerResult;
            if (_bytesKept >= MostBytesKept || _isCoreWanted)
                Monitor.PulseAll(_gate);
        }
    }
}
