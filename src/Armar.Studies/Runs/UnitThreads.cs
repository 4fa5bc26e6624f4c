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
    private readonly IEnumerator<string> _units;
    private readonly Func<string, CancellationToken, UnitResult> _compute;
    private readonly CancellationTokenSource _stop;
    private List<UnitResult> _results = [];
    private long _bytesKept;
    private int _working;

    public UnitThreads(
        int count,
        IEnumerable<string> units,
        Func<string, CancellationToken, UnitResult> compute,
        CancellationToken cancellation
    )
    {
        _units = units.GetEnumerator();
        _compute = compute;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _working = count;
        CancellationToken token = _stop.Token;
        for (int i = 0; i < count; i++)
            new Thread(() => Work(token)) { IsBackground = true, Name = $"compute-{i}" }.Start();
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

    private void Work(CancellationToken token)
    {
        try
        {
            while (Next(token) is { } unit)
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

    private string? Next(CancellationToken token)
    {
        lock (_gate)
        {
            while (_bytesKept >= MostBytesKept && !token.IsCancellationRequested)
                Monitor.Wait(_gate);
            return !token.IsCancellationRequested && _units.MoveNext() ? _units.Current : null;
        }
    }

    private void Keep(UnitResult result)
    {
        lock (_gate)
        {
            _results.Add(result);
            _bytesKept += result.Bytes.Length + BytesPerResult;
            if (_bytesKept >= MostBytesKept)
                Monitor.PulseAll(_gate);
        }
    }
}
