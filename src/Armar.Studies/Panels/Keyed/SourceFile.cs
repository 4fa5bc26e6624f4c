using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Tables;

namespace Armar.Studies.Panels.Keyed;

/// <summary>A file's table, in parts where the file allows it, and otherwise whole.</summary>
internal sealed class SourceFile(DataFile file, ReadOptions options)
{
    private FoundTable? _whole;

    public string Path => file.Path;

    public bool IsInParts { get; set; } = FileParts.CanRead(file, options);

    /// <summary>On its format, from the latest reading.</summary>
    public ReadingNotes Notes { get; private set; } = new();

    /// <summary>The table that the options choose. It is kept, as a pipe can be read only once.</summary>
    public FoundTable Whole()
    {
        if (_whole is not null)
            return _whole;
        Notes = new ReadingNotes();
        List<Grid> sheets =
            file.Partition.Count > 0
                ? [DataSet.Read([file], Path, options, Notes)]
                : GridReader.Read(FileBytes.Read(Path), Path, options, Notes);
        return _whole = new TableChoice(Path, TableFinder.Find(sheets, options), options).Choose(Notes);
    }

    public IEnumerable<Grid> Parts() =>
        IsInParts ? FileParts.Read(file, options, Notes = new ReadingNotes()) : [Whole().Grid];

    /// <summary>Frees the memory of a file that can be read again.</summary>
    public void Release() => _whole = new FileInfo(Path).Length > 0 ? null : _whole;
}
