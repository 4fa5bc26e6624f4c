using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Armar.Node.Tests.Architecture;

/// <summary>A place where code in one folder names a type, or an extension method, of another.</summary>
internal sealed record Import(string From, string To, string Where)
{
    public override string ToString() => $"{From} -> {To}: {Where}";
}

/// <summary>
/// The imports among a project's folders, as the compiler resolves them. Released types make namespaces no guide.
/// </summary>
internal static class FolderGraph
{
    /// <summary>A project's source files, by their paths from its folder.</summary>
    public static SyntaxTree[] Sources(string project)
    {
        string root = Repository.File($"src/{project}");
        return
        [
            .. Directory
                .GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path => Parse(Path.GetRelativePath(root, path).Replace('\\', '/'), File.ReadAllText(path))),
        ];
    }

    public static SyntaxTree Parse(string path, string text) => CSharpSyntaxTree.ParseText(text, path: path);

    public static string FolderOf(SyntaxTree file) => string.Join('/', file.FilePath.Split('/')[..^1]);

    /// <summary>One for each pair of folders that has any.</summary>
    public static Import[] Imports(string project, SyntaxTree[] files)
    {
        CSharpCompilation compilation = CSharpProgram.Compilation(project, files);
        HashSet<string> declared = [.. files.SelectMany(DeclaredNames)];
        IEnumerable<Import> imports = files.SelectMany(file => ImportsOf(compilation.GetSemanticModel(file), declared));
        return [.. imports.Where(import => import.From != import.To).DistinctBy(import => (import.From, import.To))];
    }

    /// <summary>The imports from whose end some chain of imports leads back to their start.</summary>
    public static Import[] OnCycles(Import[] imports)
    {
        ILookup<string, string> next = imports.ToLookup(import => import.From, import => import.To);
        bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && next[from].Any(folder => Reaches(folder, to, seen)));
        return Array.FindAll(imports, import => Reaches(import.To, import.From, []));
    }

    private static IEnumerable<string> DeclaredNames(SyntaxTree file) =>
        file.GetRoot()
            .DescendantNodes()
            .Select(node =>
                node switch
                {
                    BaseTypeDeclarationSyntax type => type.Identifier.Text,
                    DelegateDeclarationSyntax type => type.Identifier.Text,
                    MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method
                        when first.Modifiers.Any(SyntaxKind.ThisKeyword) => method.Identifier.Text,
                    _ => null,
                }
            )
            .OfType<string>();

    private static IEnumerable<Import> ImportsOf(SemanticModel model, HashSet<string> declared)
    {
        SyntaxTree file = model.SyntaxTree;
        foreach (SimpleNameSyntax name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            if (!declared.Contains(name.Identifier.Text))
                continue;
            ISymbol symbol = model.GetSymbolInfo(name).Symbol;
            if (symbol is not INamespaceSymbol && symbol?.Locations is [{ SourceTree: { } home }, ..])
                yield return new Import(FolderOf(file), FolderOf(home), $"{file.FilePath} names {name}");
        }
    }
}
