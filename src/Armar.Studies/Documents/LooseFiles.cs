namespace Armar.Studies.Documents;

/// <summary>Writes files that no journal vouches for, and so never over one that differs.</summary>
internal static class LooseFiles
{
    /// <exception cref="InputException">A file exists with other contents; nothing is written.</exception>
    public static void Save(string folder, IReadOnlyList<(string Name, Action<TextWriter> Write)> files)
    {
        if (folder.Length == 0 || File.Exists(folder))
            throw new InputException($"'{folder}' is not a folder.");
        foreach (
            (string name, Action<TextWriter> write) in files.Where(file => File.Exists(Path.Combine(folder, file.Name)))
        )
        {
            using var text = new StringWriter();
            write(text);
            if (text.ToString() != File.ReadAllText(Path.Combine(folder, name)))
            {
                throw new InputException(
                    $"{Path.Combine(folder, name)} exists and holds something else. Nothing was written. Name another folder, or move it away."
                );
            }
        }

        foreach ((string name, Action<TextWriter> write) in files)
            AtomicFile.Write(Path.Combine(folder, name), write);
    }
}
