namespace Armar.Studies.Documents;

/// <summary>Writes files outside a run folder. An existing file may be the user's, so it is never replaced.</summary>
internal static class LooseFiles
{
    /// <exception cref="InputException">A file exists with other contents; nothing is written.</exception>
    public static void Save(string folder, IReadOnlyList<(string Name, Action<TextWriter> Write)> files)
    {
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder.");

        // A file that is open in Excel cannot even be read.
        FolderSave.CheckReplaceable(files.Select(file => Path.Combine(folder, file.Name)));
        foreach ((string name, Action<TextWriter> write) in files)
        {
            string path = Path.Combine(folder, name);
            if (File.Exists(path) && !IsKeptIn(Text(write), File.ReadAllText(path), name))
            {
                throw new InputException(
                    $"{path} exists and holds something else. Nothing was written. "
                        + "Name another folder, or move it away."
                );
            }
        }

        FolderSave.Save(folder, [.. files.Select(file => OutputFile.OfText(file.Name, file.Write))]);
    }

    /// <summary>Whether the new text has all that the file has. A later release may add columns to a table.</summary>
    private static bool IsKeptIn(string text, string present, string name)
    {
        if (!name.EndsWith(".csv", StringComparison.Ordinal))
            return text == present;

        string[] rows = text.Split('\n');
        string[] presentRows = present.Split('\n');
        return rows.Length == presentRows.Length
            && rows.Zip(presentRows)
                .All(pair => $"{pair.First},".StartsWith($"{pair.Second},", StringComparison.Ordinal));
    }

    private static string Text(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return text.ToString();
    }
}
