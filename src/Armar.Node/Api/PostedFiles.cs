using System.Text.Json.Nodes;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Microsoft.AspNetCore.Http;

namespace Armar.Node.Api;

/// <summary>
/// A form's files. The readers take paths, so the files pass through a private folder, under names chosen here.
/// </summary>
internal sealed class PostedFiles : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("armar-");

    /// <summary>Saves the files that were sent for a key, and returns the key's value; null if none was.</summary>
    public async Task<JsonNode?> SaveAsync(SettingKey key, IFormFileCollection form, CancellationToken cancellation)
    {
        IReadOnlyList<IFormFile> files = form.GetFiles(key.Name);
        if (files is [])
            return null;
        if (files is [var only])
            return await SaveAsync(only, key.Name, cancellation);
        if (key != DataKeys.Data && key.Shape != KeyShape.Repeated)
            throw new InputException($"The form has {files.Count} parts named '{key.Name}'. Send one.");

        var paths = new JsonArray();
        foreach (IFormFile file in files)
            paths.Add(await SaveAsync(file, $"{key.Name}-{paths.Count + 1}", cancellation));
        return paths;
    }

    /// <summary>A message about these files, as their sender should see it.</summary>
    public string WithoutFolder(string text) =>
        text.Replace(_folder.FullName + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    public void Dispose() => _folder.Delete(recursive: true);

    private async Task<JsonNode> SaveAsync(IFormFile file, string name, CancellationToken cancellation)
    {
        await using FileStream copy = File.Create(Path.Combine(_folder.FullName, name));
        await file.CopyToAsync(copy, cancellation);
        return copy.Name;
    }
}
