namespace Armar.Actors;

/// <summary>
/// How long the engine waits, in ticks. Counting ticks, and not reading a clock, means that a
/// coordinator which was itself frozen blames no worker for the silence.
/// </summary>
internal sealed record Timeouts
{
    public TimeSpan Tick { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>A lease that its worker has not renewed for this long is lost.</summary>
    public int Lease { get; init; } = 10;

    /// <summary>
    /// A unit held for this long, and for twenty times the run's slowest so far, also goes to another worker.
    /// </summary>
    public int Stuck { get; init; } = 60;

    /// <summary>A unit that has run for this long fails.</summary>
    public int UnitTimeout { get; init; } = int.MaxValue;

    /// <summary>After this long, an unreleased result is sent again, and a stalled block asked for again.</summary>
    public int Resend { get; init; } = 5;

    /// <summary>A worker that fails what others can do is left out for this long.</summary>
    public int SetAside { get; init; } = 600;
}
