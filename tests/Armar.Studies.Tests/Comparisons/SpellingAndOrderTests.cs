using Armar.Studies.Comparisons;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Comparisons;

/// <summary>How a file spells its names and orders its columns changes no figure.</summary>
public sealed class SpellingAndOrderTests : IDisposable
{
    private const int Origins = 40;

    private static readonly double[][] Values = [.. Enumerable.Range(0, 4).Select(k => new Draws(k).Noise(Origins))];

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string, string> Spellings =>
        new()
        {
            { "Chômage", "Cho\u0302mage" },
            { "Việt Nam", "VIE\u0323\u0302T NAM" },
            { "Май", "\u041C\u0430\u0438\u0306" },
            { "ガス", "\u30AB\u3099\u30B9" },
            { "물가", "\u1106\u116E\u11AF\u1100\u1161" },
            { "CPI", "\uFF23\uFF30\uFF29" },
            { "Côte d'Ivoire", "Côte d\u2019Ivoire" },
            { "CPI", "cpi" },
        };

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_target_is_one_in_a_file_between_files_and_as_typed(string usual, string other)
    {
        string first = Long("first.csv", Rows(t => t == 7 ? other : usual, "a", 1));
        string second = Long("second.csv", Rows(_ => other, "b", 2));

        ComparisonResult result = Comparison.Run([first, second], new ComparisonOptions { Targets = [other] });

        Assert.Equal(
            [(usual, "a", Origins), (usual, "b", Origins)],
            result.Accuracy.Select(row => (row.Target, row.Method, row.Forecasts))
        );
    }

    [Theory]
    [MemberData(nameof(Spellings))]
    public void A_series_is_found_under_either_spelling(string usual, string other)
    {
        string path = _folder.Write("data.csv", $"date,x,{other}\n2020-01,1,2\n2020-02,2,3\n2020-03,3,5\n");

        Assert.Equal(1, Panel.Read(path).IndexOf(usual, "target"));
    }

    [Fact]
    public void Accents_still_tell_names_apart() => Assert.False(NameComparer.AnyCase.Equals("côte", "coté"));

    [Fact]
    public void Targets_that_differ_only_in_case_stay_apart_if_a_file_has_both()
    {
        string first = Long("first.csv", [.. Rows(_ => "r", "a", 1), .. Rows(_ => "R", "a", 2)]);
        string second = Long("second.csv", Rows(_ => "R", "b", 3));

        Assert.Equal(
            [("r", "a"), ("R", "a"), ("R", "b")],
            Comparison.Run([first, second]).Accuracy.Select(row => (row.Target, row.Method))
        );
    }

    [Fact]
    public void The_columns_order_changes_no_figure()
    {
        var options = new ComparisonOptions { Benchmark = "b", Methods = ["mean", "weighted", "best"] };

        ComparisonResult one = Comparison.Run([Wide("id", "ds", "cutoff", "y", "a", "b", "c")], options);
        ComparisonResult other = Comparison.Run([Wide("c", "y", "b", "id", "cutoff", "a", "ds")], options);

        Assert.Equal(6, one.Accuracy.Count);
        Assert.Equal(one.Accuracy.ToHashSet(), other.Accuracy.ToHashSet());
        Assert.Equal(one.Tests.ToHashSet(), other.Tests.ToHashSet());
        Assert.Equal(one.Conclusion[0], other.Conclusion[0]);
    }

    [Fact]
    public void A_benchmark_that_the_order_chose_is_named_as_such()
    {
        string path = Wide("ds", "cutoff", "y", "c", "a");

        Assert.Contains(Comparison.Run([path]).Warnings, IsAboutOrder);
        Assert.DoesNotContain(Comparison.Run([path], new ComparisonOptions { Benchmark = "c" }).Warnings, IsAboutOrder);

        static bool IsAboutOrder(string warning) =>
            warning.StartsWith("The benchmark is c only because it comes first", StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<string> Rows(Func<int, string> target, string method, int values) =>
        Enumerable.Range(0, Origins).Select(t => $"{target(t)},1,{t + 1},{method},{Values[values][t]},{Values[0][t]}");

    private string Long(string name, IEnumerable<string> rows) =>
        _folder.Write(name, string.Join('\n', rows.Prepend("target,horizon,origin,method,forecast,actual")));

    private string Wide(params string[] headings)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, Origins)
            .Select(t => string.Join(',', headings.Select(heading => Cell(heading, t))));
        return _folder.Write("wide.csv", string.Join('\n', rows.Prepend(string.Join(',', headings))));

        static double Cell(string heading, int t) =>
            heading switch
            {
                "id" or "cutoff" => t + 1,
                "ds" => t + 2,
                _ => Values["yabc".IndexOf(heading, StringComparison.Ordinal)][t],
            };
    }
}
