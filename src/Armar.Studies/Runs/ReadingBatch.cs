using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>How many results to read from a journal at once: about a megabyte, going by the last ones read.</summary>
internal sealed class ReadingBatch
{
    private const int Least = 8;
    private const int Most = 256;
    private const int Bytes = 1 << 20;

    public int Size { get; private set; } = Least;

    public void Adapt(List<UnitResult> results)
    {
        if (results.Count == 0)
            return;
        int largest = 0;
        foreach (UnitResult result in results)
            largest = Math.Max(largest, result.Bytes.Length);
        Size = Math.Clamp(Bytes / (largest + 1), Least, Math.Min(Most, 2 * Size));
    }
}
