namespace Armar.Studies.Panels.Reading.Files;

/// <summary>One of the files that together hold a table.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Partition">The columns that the names of its folders give it, as store=7 does in a data set.</param>
internal sealed record DataFile(string Path, IReadOnlyList<(string Name, string Value)> Partition)
{
    /// <summary>The files that are named, and those in the folders that are named, at any depth.</summary>
    public static List<DataFile> Under(IEnumerable<string> paths) =>
        [.. paths.Distinct().SelectMany(path => Directory.Exists(path) ? NotEmpty(path) : [new DataFile(path, [])])];

    public static List<DataFile> InFolder(string folder)
    {
        var listing = new EnumerationOptions { RecurseSubdirectories = true };
        List<DataFile> files = [];
        foreach (string path in Directory.EnumerateFiles(folder, "*", listing).Order(NaturalOrder.Comparer))
        {
            // Spark and pyarrow keep their own records in the likes of _SUCCESS and .part-0.crc.
            string[] names = System.IO.Path.GetRelativePath(folder, path).Split(System.IO.Path.DirectorySeparatorChar);
            bool isRecord = Array.Exists(names, name => name is ['_' or '.', ..] && !name.Contains('='));
            if (!isRecord && !names[^1].StartsWith("readme", StringComparison.OrdinalIgnoreCase))
                files.Add(new DataFile(path, [.. names.SkipLast(1).Where(name => name.Contains('=')).Select(Column)]));
        }

        return files;
    }

    private static List<DataFile> NotEmpty(string folder) =>
        InFolder(folder) is [_, ..] files
            ? files
            : throw new InputException($"{folder}: the folder has no files of data.");

    private static (string Name, string Value) Column(string folder)
    {
        string[] halves = Array.ConvertAll(folder.Split('=', 2), Uri.UnescapeDataString);
        return (halves[0], halves[1] == Publishers.HiveMissingValue ? "" : halves[1]);
    }
}
