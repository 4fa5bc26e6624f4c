using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Actors.Workers;

/// <summary>Name must be unique to this life of the worker.</summary>
internal sealed record WorkerSettings(string Name, int Threads, Func<byte[], IStudy> OpenStudy, Timeouts Timeouts)
{
    /// <summary>How many of one person's runs a worker holds units of, unless that would leave threads idle.</summary>
    public const int RunsAtOnce = 4;

    /// <summary>Opening a study and computing its units takes several times its stored size.</summary>
    public const int MemoryPerStoredByte = 16;

    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;

    public bool AllowsCode { get; init; }

    /// <summary>The bytes that the process may use, within any container's limit.</summary>
    public long Memory { get; init; } = ProcessMemory.Limit;
}
