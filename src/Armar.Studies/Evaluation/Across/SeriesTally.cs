using Armar.Studies.Core;

namespace Armar.Studies.Evaluation.Across;

/// <summary>Counts series of some kind, and keeps only the first few names, as there may be a million.</summary>
internal sealed class SeriesTally
{
    private const int MostNames = 3;

    private readonly List<string> _names = [];

    public long Count { get; private set; }

    /// <summary>As in "1,204 series (A, B, C and more)".</summary>
    public string Words => $"{Series(Count)} ({string.Join(", ", _names)}{(Count > _names.Count ? " and more" : "")})";

    public static string Series(long count) => $"{count:N0} series";

    public void Add(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            if (Count++ < MostNames)
                _names.Add(name);
        }
    }

    /// <summary>A warning whose sentence is given the <see cref="Words"/>, or no warning if there are none.</summary>
    public IEnumerable<Warning> Warnings(WarningCode code, Func<string, string> sentence) =>
        Count == 0 ? [] : [new Warning(code, sentence(Words), _names)];
}
