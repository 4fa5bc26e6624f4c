namespace Armar.Studies.Core;

internal static class ProcessMemory
{
    /// <summary>The bytes that this process may use, within any container's limit.</summary>
    public static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
