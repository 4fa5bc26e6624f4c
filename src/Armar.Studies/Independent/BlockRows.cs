using System.Runtime.InteropServices;
using Armar.Studies.Core;

namespace Armar.Studies.Independent;

/// <summary>Reads a unit's result. Its forecasts lie by series, origin, horizon and method.</summary>
internal sealed class BlockRows
{
    private readonly int _width;
    private readonly Dictionary<int, string> _notes = [];

    public BlockRows(IndependentDesign design, byte[] result)
    {
        Stored = SeriesBlock.Parser.ParseFrom(result);
        Horizons = design.Horizons.Length;
        Methods = design.Methods.Length;
        _width = 1 + design.Probabilities.Length;
        Names = [.. Stored.Names.Zip(Stored.Origins, Enumerable.Repeat).SelectMany(names => names)];
        foreach ((int forecast, int note) in Stored.NotedForecasts.Zip(Stored.Notes))
            _notes[forecast] = Stored.NoteTexts[note];
    }

    public SeriesBlock Stored { get; }

    public int Horizons { get; }

    public int Methods { get; }

    /// <summary>The series' name at each origin, of which a series has several in a row.</summary>
    public string[] Names { get; }

    /// <summary>The forecasts that a simpler method made, in order.</summary>
    public IEnumerable<BlockForecast> Noted =>
        Stored.NotedForecasts.Select(place => new BlockForecast(
            this,
            place / Methods / Horizons,
            place / Methods % Horizons,
            place % Methods
        ));

    public double Number(int forecast, int place) =>
        MemoryMarshal.Cast<byte, double>(Stored.Numbers.Span)[(forecast * _width) + place];

    public string? NoteOn(int forecast) => _notes.Count == 0 ? null : _notes.GetValueOrDefault(forecast);

    /// <summary>Each series' origins, as places among <see cref="Names"/>.</summary>
    public IEnumerable<(int First, int Count)> Series()
    {
        int first = 0;
        foreach (int count in Stored.Origins)
        {
            yield return (first, count);
            first += count;
        }
    }
}

/// <summary>One forecast in a block. Its horizon and method are places in the design's lists.</summary>
internal readonly record struct BlockForecast(BlockRows Block, int Origin, int Horizon, int Method)
{
    public string Target => Block.Names[Origin];

    public string OriginDate => Label(0);

    public string Date => Label(1 + Horizon);

    public double Point => Block.Number(Place, 0);

    public double Actual => Block.Stored.Actuals[(Origin * Block.Horizons) + Horizon];

    public double Scale => Block.Stored.Scales[Origin];

    public string? Note => Block.NoteOn(Place);

    private int Place => (((Origin * Block.Horizons) + Horizon) * Block.Methods) + Method;

    /// <summary>That at a place among the design's probabilities.</summary>
    public double Quantile(int place) => Block.Number(Place, 1 + place);

    public (double Lower, double Upper) Interval(int level) => (Quantile(2 * level), Quantile((2 * level) + 1));

    private string Label(int place) => Block.Stored.Labels[Block.Stored.Dates[(Origin * (1 + Block.Horizons)) + place]];
}
