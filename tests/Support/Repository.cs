namespace Armar.Tests;

/// <summary>Finds the checkout's files, and the reference material that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    public static string Shared(string relative) => File(Path.Combine("..", "shared", relative));

    public static string SkipWithoutShared =>
        Directory.Exists(Shared("reference")) ? null : "Needs the reference material in ../shared.";

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "Armar.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.SkipWithoutShared;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.SkipWithoutShared;
}
