using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;
using SharpFuzz;

namespace Armar.Fuzz;

/// <summary>
/// Fuzzes the parsers that Armar has of its own, guided by the branches that each input reaches. Run it as
/// <c>dotnet run --project tests/Armar.Fuzz -- SECONDS [SEED]</c>. It ends with 1 after a crash or a hang.
/// </summary>
internal static class Program
{
    private const string Studies = "Armar.Studies";

    private static readonly string[] Parsers =
    [
        "Panels",
        "Core",
        "Comparisons",
        "Methods.Specs",
        "Origins",
        "Runs.StudyFile",
    ];

    private static int Main(string[] arguments)
    {
        int seconds = int.Parse(arguments.ElementAtOrDefault(0) ?? "600", CultureInfo.InvariantCulture);
        int seed = int.Parse(arguments.ElementAtOrDefault(1) ?? "1", CultureInfo.InvariantCulture);
        string folder = Directory.CreateTempSubdirectory("armar-fuzz-").FullName;

        // A second copy of this program runs against a copy of the library that counts its branches.
        var context = new AssemblyLoadContext("instrumented");
        context.LoadFromAssemblyPath(Instrumented(folder));
        Assembly copy = context.LoadFromAssemblyPath(typeof(Program).Assembly.Location);
        MethodInfo run = copy.GetType("Armar.Fuzz.Campaign")!.GetMethod("Run")!;
        int failures = (int)run.Invoke(null, [seconds, seed, folder])!;
        return failures == 0 ? 0 : 1;
    }

    private static string Instrumented(string folder)
    {
        string path = Path.Combine(folder, $"{Studies}.dll");
        File.Copy(Path.Combine(AppContext.BaseDirectory, $"{Studies}.dll"), path);
        Fuzzer.Instrument(path, IsParser, Options.Value);
        return path;

        static bool IsParser(string type) =>
            Array.Exists(Parsers, name => type.Contains($"{Studies}.{name}", StringComparison.Ordinal));
    }
}
