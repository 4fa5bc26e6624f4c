using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Actors.Workers;

/// <summary>Name must be unique to this life of the worker.</summary>
internal sealed record WorkerSettings(string Name, int Threads, Func<byte[], IStudy> OpenStudy, Timeouts Timeouts)
{
    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;

    public bool AllowsCode { get; init; }

    /// <summary>The bytes that the process may use, within any container's limit.</summary>
    public long Memory { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
