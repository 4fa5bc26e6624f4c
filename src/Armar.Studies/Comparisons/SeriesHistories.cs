using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.SideTables;

namespace Armar.Studies.Comparisons;

/// <summary>--actuals as independent series, which are read when they are first needed. There may be none.</summary>
internal sealed class SeriesHistories(ComparisonInput input)
{
    public IEnumerable<string> Notes => Data?.Notes ?? [];

    private KeyedData? Data =>
        field ??= input.Actuals is { } path
            ? KeyedData.Read(
                [path],
                input.ForActuals,
                input.Settings.Read(DataKeys.Codes) is { } codes ? CodesFile.Read(codes) : null
            )
            : null;

    /// <summary>The place of a column of values, or of the only one.</summary>
    /// <exception cref="InputException">There are several, and none has that name.</exception>
    public int Column(string name, bool mayBeRenamed = true) =>
        Data is null || (Data.Columns.Length == 1 && mayBeRenamed) ? 0
        : NameComparer.IndexOf(Data.Columns, name) is >= 0 and int column ? column
        : throw input.Settings.Error(
            ComparisonKeys.Actuals,
            $"the file has no column of values named {name}, but {Figures.Some(Data.Columns)}."
        );

    public int Season(KeyPanel history) => input.Settings.Read(IndependentKeys.Season)?[0] ?? history.Dates.Season;

    /// <summary>Each item with its key's history, or null. The keys must come in their natural order.</summary>
    public IEnumerable<(T Item, KeyPanel? History)> Beside<T>(IEnumerable<T> items, Func<T, string> key)
    {
        using IEnumerator<KeyPanel> histories = (Data?.All() ?? []).GetEnumerator();
        bool hasMore = histories.MoveNext();
        foreach (T item in items)
        {
            while (hasMore && NaturalOrder.Compare(histories.Current.Key, key(item)) < 0)
                hasMore = histories.MoveNext();
            yield return (item, hasMore && histories.Current.Key == key(item) ? histories.Current : null);
        }
    }
}
