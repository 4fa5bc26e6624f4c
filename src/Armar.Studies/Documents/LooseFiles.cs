namespace Armar.Studies.Documents;

/// <summary>Writes files that no journal vouches for, and so never over one that differs.</summary>
internal static class LooseFiles
{
    /// <exception cref="InputException">A file exists with other contents; nothing is written.</exception>
    public static void Save(string folder, IReadOnlyList<(string Name, Action<TextWriter> Write)> files)
    {
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder.");
        foreach ((string name, Action<TextWriter> write) in files)
        {
            string path = Path.Combine(folder, name);
            if (File.Exists(path) && File.ReadAllText(path) != Text(write))
            {
                throw new InputException(
                    $"{path} exists and holds something else. Nothing was written. "
                        + "Name another folder, or move it away."
                );
            }
        }

        foreach ((string name, Action<TextWriter> write) in files)
            AtomicFile.Write(Path.Combine(folder, name), write);
    }

    private static string Text(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return text.ToString();
    }
}
