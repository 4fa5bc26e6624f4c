namespace Armar.Node.Tests.Manual;

/// <summary>The folder that the manual's reader works in: the example, with the built command on PATH.</summary>
internal sealed class ExampleFolder : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private ExampleFolder() { }

    public string Root => _folder.Root;

    public static async Task<ExampleFolder> CreateAsync()
    {
        var example = new ExampleFolder();
        await Tool.SucceedAsync("init", example.Root);
        example.Write("armar", $"#!/bin/sh\nexec '{string.Join("' '", Tool.UnderTest)}' \"$@\"\n");
        return example;
    }

    public void Write(string name, string text) => _folder.Write(name, text);

    /// <summary>Saves the page's scripts and study files, each under the name that its first line gives.</summary>
    public void WriteFilesOf(ManualPage page)
    {
        foreach (string text in new[] { "python", "r", "toml" }.SelectMany(page.Blocks))
        {
            if (text.Split('\n')[0].Split(' ') is ["#", var name] && Path.HasExtension(name))
                Write(name, text);
        }
    }

    /// <summary>Requires success, and returns the standard output. The tests' Python is on PATH too.</summary>
    public string Shell(string commands)
    {
        const string Prepare = """cd "$1"; chmod +x armar; PATH=$1:$(dirname "${ARMAR_PYTHON:-.}"):$PATH""";
        return Programs.Run("sh", "-ec", $"{Prepare}\n{commands}", "sh", Root);
    }

    public void Dispose() => _folder.Dispose();
}
