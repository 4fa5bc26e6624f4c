using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Armar.Node.Tests.Architecture;

public class LayerTests
{
    private const string Studies = "Armar.Studies";
    private const string AnyKindOfStudy = "*";

    /// <summary>From the lowest. A folder that is not named here is a kind of study.</summary>
    private static readonly string[] Layers =
    [
        "Core",
        "Panels",
        "Documents",
        "Runs",
        "Methods",
        "Evaluation",
        "Origins",
        AnyKindOfStudy,
        "Catalog",
    ];

    /// <summary>Each project, with those that it may refer to directly.</summary>
    private static readonly Dictionary<string, string[]> ProjectsBelow = new()
    {
        ["Armar.Numerics"] = [],
        [Studies] = ["Armar.Numerics"],
        ["Armar.Cli"] = [Studies],
        ["Armar.Actors"] = [Studies],
        ["Armar.Node"] = ["Armar.Actors", "Armar.Cli"],
    };

    public static TheoryData<string> Projects => [.. ProjectsBelow.Keys];

    /// <summary>Made on first use, or merely listing the tests would analyse every source file.</summary>
    private static Dictionary<string, Import[]> Imports =>
        field ??= ProjectsBelow.Keys.ToDictionary(
            project => project,
            project => FolderGraph.Imports(project, FolderGraph.Sources(project))
        );

    [Fact]
    [Trait("Category", "Slow")]
    public void No_layer_of_the_studies_imports_upward_or_sideways()
    {
        Assert.Contains(Imports[Studies], import => import is { From: "Backtests", To: "Origins/Designs" });
        AssertNone(Imports[Studies].Where(BreaksLayers));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_refers_only_to_those_below_it(string project)
    {
        IEnumerable<string> referred = XDocument
            .Load(Repository.File($"src/{project}/{project}.csproj"))
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")));

        Assert.Equal(ProjectsBelow[project], referred);
    }

    [Fact]
    public void The_commands_bring_neither_Akka_nor_ASP_NET()
    {
        // These list every package and framework that it runs on, those that others bring too.
        string program = Path.Combine(AppContext.BaseDirectory, "Armar.Cli");
        string needs = File.ReadAllText($"{program}.deps.json") + File.ReadAllText($"{program}.runtimeconfig.json");

        Assert.Contains("System.CommandLine", needs, StringComparison.Ordinal);
        Assert.DoesNotMatch("Akka|AspNetCore", needs);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [MemberData(nameof(Projects))]
    public void No_folders_import_each_other(string project) => AssertNone(FolderGraph.OnCycles(Imports[project]));

    [Theory]
    [InlineData("Core", "Methods/Kinds", true)]
    [InlineData("Forecasts", "Backtests", true)]
    [InlineData("Backtests", "Origins", false)]
    public void A_planted_import_is_judged_by_its_folders(string from, string to, bool isWrong)
    {
        SyntaxTree[] files =
        [
            FolderGraph.Parse($"{from}/User.cs", "namespace Same; class User { int Size => Used.Size; }"),
            FolderGraph.Parse($"{to}/Used.cs", "namespace Same; class Used { public const int Size = 1; }"),
        ];

        Assert.Equal(isWrong, BreaksLayers(Assert.Single(FolderGraph.Imports(Studies, files))));
    }

    [Fact]
    public void A_planted_cycle_is_found() =>
        Assert.Equal(
            ["a", "b", "c"],
            FolderGraph
                .OnCycles([new("a", "b", ""), new("b", "c", ""), new("c", "a", ""), new("c", "d", "")])
                .Select(import => import.From)
        );

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_types_namespace_is_its_folder_unless_it_was_released_in_another(string project)
    {
        string shipped = Repository.File($"src/{project}/PublicAPI.Shipped.txt");
        HashSet<string> released = File.Exists(shipped) ? [.. File.ReadLines(shipped)] : [];

        AssertNone(
            from file in FolderGraph.Sources(project)
            from space in file.GetRoot().DescendantNodes().OfType<BaseNamespaceDeclarationSyntax>()
            where space.Name.ToString() != $"{project}.{FolderGraph.FolderOf(file).Replace('/', '.')}".TrimEnd('.')
            from type in space.Members.OfType<BaseTypeDeclarationSyntax>()
            where !released.Contains($"{space.Name}.{type.Identifier}")
            select $"{file.FilePath} has {space.Name}.{type.Identifier}"
        );
    }

    private static bool BreaksLayers(Import import)
    {
        string from = import.From.Split('/')[0];
        string to = import.To.Split('/')[0];
        return from != to && Rank(to) >= Rank(from);
    }

    private static int Rank(string folder) => Array.IndexOf(Layers, Layers.Contains(folder) ? folder : AnyKindOfStudy);

    private static void AssertNone(IEnumerable<object> faults)
    {
        string list = string.Join('\n', faults);
        Assert.True(list.Length == 0, list);
    }
}
