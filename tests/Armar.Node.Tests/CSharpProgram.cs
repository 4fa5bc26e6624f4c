using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Armar.Node.Tests;

/// <summary>Compiles C# against this build, with a console project's defaults. It sees only what is public.</summary>
internal static class CSharpProgram
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly Dictionary<string, MetadataReference> Assemblies = (
        (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")
    )
        .Split(Path.PathSeparator)
        .DistinctBy(Path.GetFileNameWithoutExtension)
        .ToDictionary(Path.GetFileNameWithoutExtension, MetadataReference (path) =>
            MetadataReference.CreateFromFile(path)
        );

    public static CSharpCompilation Compilation(string name, IEnumerable<SyntaxTree> files) =>
        CSharpCompilation.Create(
            name,
            files.Append(CSharpSyntaxTree.ParseText(ImplicitUsings)),
            Assemblies.Where(assembly => assembly.Key != name).Select(assembly => assembly.Value),
            new CSharpCompilationOptions(
                OutputKind.ConsoleApplication,
                nullableContextOptions: NullableContextOptions.Enable
            )
        );

    /// <summary>Requires that it compiles with no warning and succeeds, and returns what it printed.</summary>
    public static string Run(string source, string workingFolder)
    {
        string name = $"Program{Guid.NewGuid():N}";
        string program = Path.Combine(AppContext.BaseDirectory, $"{name}.dll");
        string host = Path.Combine(AppContext.BaseDirectory, "Armar.Node");
        try
        {
            EmitResult result = Compilation(name, [CSharpSyntaxTree.ParseText(source)]).Emit(program);
            Assert.DoesNotContain(result.Diagnostics, found => found.Severity >= DiagnosticSeverity.Warning);
            string[] arguments =
            [
                "exec",
                "--runtimeconfig",
                $"{host}.runtimeconfig.json",
                "--depsfile",
                $"{host}.deps.json",
                program,
            ];
            return Programs.RunIn(workingFolder, "dotnet", arguments);
        }
        finally
        {
            File.Delete(program);
        }
    }
}
