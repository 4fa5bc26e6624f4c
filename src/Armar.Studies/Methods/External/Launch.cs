using System.Diagnostics;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.External;

/// <summary>How the process for some code is started.</summary>
internal static class Launch
{
    /// <summary>Armar has a thread on each core already, and a library's sums may depend on how many it has.</summary>
    private static readonly string[] ThreadCounts =
    [
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
    ];

    /// <summary>The full path of the interpreter or program.</summary>
    /// <exception cref="InputException">It cannot be found.</exception>
    public static string Program(StoredCode code) =>
        code.Reference.Language switch
        {
            Language.Python => Interpreter(
                code,
                "ARMAR_PYTHON",
                OperatingSystem.IsWindows() ? ["python", "py"] : ["python3", "python"]
            ),
            Language.R => Interpreter(code, "ARMAR_RSCRIPT", ["Rscript"]),
            _ => Find(code.Command!)
                ?? throw new InputException(
                    $"{code.Reference.Text} needs {code.Command}, which is no program here or on PATH."
                ),
        };

    /// <summary>
    /// The command that runs one of Armar's hosts, or the user's program, with a script that Armar has written.
    /// </summary>
    public static ProcessStartInfo Command(string program, string? script, string temporaryFolder)
    {
        var start = new ProcessStartInfo(program, script is null ? [] : [script]);
        IDictionary<string, string?> environment = start.Environment;

        // Armar's own variables may hold a cluster's token.
        foreach (
            string own in environment.Keys.Where(name => name.StartsWith("ARMAR_", StringComparison.Ordinal)).ToList()
        )
        {
            environment.Remove(own);
        }
        foreach (string name in ThreadCounts)
            environment.TryAdd(name, "1");
        environment["PYTHONHASHSEED"] = "0";
        environment["PYTHONIOENCODING"] = "utf-8:replace";
        environment["TMPDIR"] = temporaryFolder;
        return start;
    }

    /// <summary>The text of the program that serves a language's methods.</summary>
    public static string Host(Language language) => Embedded.Text($"host{Extension(language)}");

    /// <summary>The files that the host needs beside it.</summary>
    public static string[] HostParts(Language language) =>
        language == Language.R
            ? ["armar_versions.R", "armar_simulation.R"]
            : ["armar_versions.py", "armar_estimators.py", "armar_simulation.py"];

    public static string Extension(Language language) => language == Language.R ? ".R" : ".py";

    /// <summary>A bare name is looked for on PATH alone, never in the current folder.</summary>
    public static string? Find(string command)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );
        IEnumerable<string> paths = CodeReference.HasFolder(command)
            ? [command]
            : folders.Select(folder => Path.Combine(folder, command));
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        string? found = paths.SelectMany(path => endings.Select(ending => path + ending)).FirstOrDefault(IsProgram);
        return found is null ? null : Path.GetFullPath(found);
    }

    private static bool IsProgram(string path)
    {
        const UnixFileMode Executable =
            UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        return File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Executable) != 0);
    }

    /// <summary>Windows has a python.exe on PATH that may only offer to install Python from its store.</summary>
    private static bool IsStoreAlias(string path) =>
        path.Contains(@"\Microsoft\WindowsApps\", StringComparison.OrdinalIgnoreCase);

    private static string Interpreter(StoredCode code, string variable, string[] usual)
    {
        string needs = $"{code.Reference.Text} needs {code.Reference.Language}";
        if (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } named)
        {
            return Find(named)
                ?? throw new InputException($"{needs}, and {variable} names {named}, which is no program.");
        }
        return usual.Select(Find).OfType<string>().OrderBy(IsStoreAlias).FirstOrDefault()
            ?? throw new InputException(
                $"{needs}, and {usual[0]} is not on PATH. Install it, or set {variable} to its path."
            );
    }
}
