namespace Armar.Numerics.Algebra;

/// <summary>Some places in a row, kept as runs of neighbours so that each run is copied at once.</summary>
internal sealed class Selection
{
    private readonly List<Run> _runs = [];

    public Selection(ReadOnlySpan<int> places)
    {
        for (int first = 0; first < places.Length; )
        {
            int length = 1;
            while (first + length < places.Length && places[first + length] == places[first] + length)
                length++;
            _runs.Add(new Run(places[first], first, length));
            first += length;
        }
    }

    /// <summary>Writes the row's values at those places to the start of the target.</summary>
    public void Copy(ReadOnlySpan<double> row, Span<double> target)
    {
        foreach (Run run in _runs)
            row.Slice(run.From, run.Length).CopyTo(target[run.To..]);
    }

    private sealed record Run(int From, int To, int Length);
}
