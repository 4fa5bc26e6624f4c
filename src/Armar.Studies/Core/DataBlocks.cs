namespace Armar.Studies.Core;

/// <summary>
/// A study's data in blocks that are kept apart from its definition, as together they may not fit in memory. The unit
/// at each place of the plan needs the block at that place, and no other. Folding the results needs none.
/// </summary>
/// <param name="hashes">Each block's SHA-256, in lower-case hexadecimal.</param>
internal sealed class DataBlocks(IReadOnlyList<string> hashes)
{
    public IReadOnlyList<string> Hashes => hashes;

    /// <summary>Gives the block at a place, on any thread. Null in a study that was opened from its stored form.</summary>
    public Func<int, byte[]>? Source { get; set; }

    public byte[] Read(int place) =>
        Source?.Invoke(place) ?? throw new InvalidOperationException("The study was opened without its data.");
}
