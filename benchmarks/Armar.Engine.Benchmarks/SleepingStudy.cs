using System.Diagnostics;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Engine.Benchmarks;

/// <summary>
/// Stands in for a study on a worker: each unit sleeps for a real one's time, and has a real one's size.
/// </summary>
internal sealed class SleepingStudy(TimeSpan unitTime, int resultBytes) : IStudy
{
    private readonly byte[] _result = System.Security.Cryptography.RandomNumberGenerator.GetBytes(resultBytes);
    private long _busyTicks;

    /// <summary>The time that all threads together have spent inside units.</summary>
    public TimeSpan Busy => TimeSpan.FromTicks(Interlocked.Read(ref _busyTicks));

    public string Title => "Sleeping";

    public StudyDefinition Definition => throw new NotSupportedException();

    public IEnumerable<(string Label, string Value)> Description => [];

    public IEnumerable<string> Files => [];

    public UnitPlan Plan() => throw new NotSupportedException();

    public ISummary StartSummary() => throw new NotSupportedException();

    public byte[] Compute(string unit)
    {
        long started = Stopwatch.GetTimestamp();
        if (unitTime > TimeSpan.Zero)
            Thread.Sleep(unitTime);
        Interlocked.Add(ref _busyTicks, Stopwatch.GetElapsedTime(started).Ticks);
        return _result;
    }
}
