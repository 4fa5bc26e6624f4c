using System.Runtime.CompilerServices;

namespace Armar.Studies.Panels.Reading;

/// <summary>How to compile the few methods that run for every cell.</summary>
internal static class Compilation
{
    /// <summary>Optimised at once: a typical file has been read before the runtime would get round to it.</summary>
    public const MethodImplOptions PerCell = MethodImplOptions.AggressiveOptimization;
}
