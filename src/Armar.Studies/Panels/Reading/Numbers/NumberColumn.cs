namespace Armar.Studies.Panels.Reading.Numbers;

/// <summary>One column's numbers, and what was seen while reading them. Positions count data rows.</summary>
internal sealed class NumberColumn(int index, int length)
{
    // Labels may hold the odd number, and numbers may hold many cells of an unknown missing marker.
    private const int TextsPerStrayNumber = 10;

    public int Index => index;

    /// <summary>NaN where a cell is missing or text.</summary>
    public double[] Values { get; } = new double[length];

    public Tally Texts { get; } = new();

    public Tally Dashes { get; } = new();

    public Tally Flags { get; } = new();

    /// <summary>Cells such as 5.02K.</summary>
    public Tally Scaled { get; } = new();

    /// <summary>Whether other cells have shown that the likes of 3M are numbers here.</summary>
    public bool HasScaledNumbers { get; init; }

    /// <summary>Cells such as 1.5, which only a decimal point explains.</summary>
    public Tally Points { get; } = new();

    public Tally Commas { get; } = new();

    /// <summary>Cells such as 1,234, whose value depends on the decimal mark.</summary>
    public Tally Doubtful { get; } = new();

    public int Numbers { get; set; }

    public bool IsText => Texts.Count > TextsPerStrayNumber * Numbers;

    public bool IsEmpty => Numbers == 0 && Texts.Count == 0;

    /// <summary>How many cells there are of some kind, and where the first is.</summary>
    public sealed class Tally
    {
        public int Count { get; private set; }

        public int First { get; private set; }

        public void Add(int position)
        {
            if (Count++ == 0)
                First = position;
        }
    }
}
