using Armar.Studies.Core;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>
/// Sets memory aside for submissions before they use it. A heap that runs out fails whichever thread asks next, and
/// that may end the process.
/// </summary>
internal sealed class MemoryBudget
{
    /// <summary>
    /// A study is held as it came, as parsed and as opened, both by the API and by the journal's writer.
    /// </summary>
    private const int BytesPerStoredByte = 8;

    /// <summary>The estimate for a file errs on the low side.</summary>
    private const int MarginOnFiles = 2;

    /// <summary>The rest is left to the actors, and to the gaps in the heap.</summary>
    private const double UsablePart = 0.85;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private long _reserved;

    public static long ForStored(long bytes) => bytes * BytesPerStoredByte;

    public static long ForFiles(long leastBytes) => leastBytes * MarginOnFiles;

    /// <summary>Starts one submission's claim, which has no memory yet.</summary>
    public Claim Open() => new(this);

    private static ApiException Refusal(long bytes, long usable)
    {
        string need = $"The study needs about {bytes >> 20} MiB of the coordinator's memory";
        return bytes > usable
            ? new(
                StatusCodes.Status413PayloadTooLarge,
                $"{need}, which has {usable >> 20} MiB for studies. Give the coordinator more memory, send fewer "
                    + "series, or use --independent, whose data travels in blocks."
            )
            : new(
                StatusCodes.Status507InsufficientStorage,
                $"{need}, and too much of its {usable >> 20} MiB is in use. Submit it again when other runs have "
                    + "finished, or give the coordinator more memory."
            );
    }

    /// <summary>False if it must wait for other submissions to end.</summary>
    private bool TryReserve(long bytes, long inUse)
    {
        long usable = (long)(UsablePart * ProcessMemory.Limit);
        bool Fits() => GC.GetTotalMemory(forceFullCollection: false) + _reserved + bytes - inUse <= usable;
        lock (_lock)
        {
            if (bytes > usable)
                throw Refusal(bytes, usable);
            if (!Fits())
            {
                if (_reserved > 0)
                    return false;
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                if (!Fits())
                    throw Refusal(bytes, usable);
            }

            _reserved += bytes;
            return true;
        }
    }

    internal sealed class Claim(MemoryBudget budget) : IDisposable
    {
        private long _bytes;

        /// <summary>Makes it this large, once other submissions have left room for that.</summary>
        /// <param name="bytes">All that the submission will need from now on.</param>
        /// <param name="inUse">The part of that which it is using already.</param>
        /// <param name="cancellation">Ends the wait.</param>
        /// <exception cref="ApiException">There will be no room.</exception>
        public async Task ResizeAsync(long bytes, long inUse, CancellationToken cancellation)
        {
            // Two claims that kept their memory while they waited could wait for each other.
            Dispose();
            while (!budget.TryReserve(bytes, inUse))
                await Task.Delay(Pause, cancellation);
            _bytes = bytes;
        }

        public void Dispose()
        {
            lock (budget._lock)
                budget._reserved -= _bytes;
            _bytes = 0;
        }
    }
}
