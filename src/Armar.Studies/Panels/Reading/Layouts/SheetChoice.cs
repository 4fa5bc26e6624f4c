using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Picks a workbook's obvious sheet: the only one with dates, or the only such one with the wanted series.</summary>
internal static class SheetChoice
{
    public static Grid Choose(string path, List<Grid> sheets, ReadOptions options, ReadingNotes readingNotes)
    {
        Grid chosen = sheets.Count == 1 ? sheets[0] : Obvious(path, sheets, options, readingNotes);
        if (chosen.Sheet is { } name)
            readingNotes.Describe("sheet", name);
        return chosen;
    }

    private static Grid Obvious(string path, List<Grid> sheets, ReadOptions options, ReadingNotes readingNotes)
    {
        List<Grid> withData = Narrow(Narrow(sheets, HasNumbers), HasDates);
        List<Grid> likely = Narrow(withData, sheet => options.Wanted.All(name => sheet.Mentions(name.Trim())));
        if (likely is not [var only])
        {
            throw new InputException(
                $"{path}: the data could be on several sheets: {Names(likely)}. Name one with --sheet."
            );
        }
        if (withData.Count > 1)
        {
            readingNotes.Notes.Add(
                $"Only sheet {ReadingNotes.Quote(only.Sheet)} was read, not {Names(withData.FindAll(sheet => sheet != only))}."
            );
        }
        return only;
    }

    private static List<Grid> Narrow(List<Grid> sheets, Predicate<Grid> test) =>
        sheets.FindAll(test) is { Count: > 0 } passing ? passing : sheets;

    private static bool HasNumbers(Grid sheet) =>
        GridSearch
            .Sample(0, sheet.Height)
            .Any(row => Enumerable.Range(0, sheet.WidthOf(row)).Any(column => sheet.HasNumber(row, column)));

    // A sheet that describes the series may list when each begins, but those dates do not follow each other.
    private static bool HasDates(Grid sheet)
    {
        if (new DateSearch(sheet, new ReadOptions()).Find() is not { } dates)
            return DatesAcross.FindRow(sheet) is not null;
        int[] dated = Array.FindAll(GridSearch.Sample(0, sheet.Height), dates.Dates);
        return 4 * dated.Select(dates.Text).Distinct().Count() > Math.Min(sheet.Height, 40);
    }

    private static string Names(List<Grid> sheets) =>
        ReadingNotes.List(sheets.ConvertAll(sheet => ReadingNotes.Quote(sheet.Sheet)));
}
