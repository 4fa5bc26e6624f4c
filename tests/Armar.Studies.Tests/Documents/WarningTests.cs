using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Documents;

public class WarningTests
{
    [Fact]
    public void The_manual_lists_every_code_with_its_severity()
    {
        string manual = File.ReadAllText(Repository.File("docs/reports.md"));
        IEnumerable<(string, string)> listed =
            from row in Regex.Matches(manual, @"^\| `(error|caution|note)` \|.*\|(.+)\|$", RegexOptions.Multiline)
            from code in Regex.Matches(row.Groups[2].Value, "`([a-z-]+)`")
            select (code.Groups[1].Value, row.Groups[1].Value);

        Assert.Equal(
            Enum.GetValues<WarningCode>().Select(code => (Warning.Spell(code), Warning.Spell(code.Severity()))).Order(),
            listed.Order()
        );
    }

    [Fact]
    public void The_record_of_a_run_has_each_warning_as_text_and_in_detail()
    {
        using var folder = new ScratchFolder();
        var options = new BacktestOptions
        {
            Targets = ["Y"],
            Methods = ["ar"],
            Outliers = ["2050-03..2050-09"],
        };
        Backtest.Run(Samples.Monthly(Samples.Persistent(2, 80)), options).WriteReport(folder.Root);

        JsonNode record = JsonNode.Parse(File.ReadAllText(folder["run.json"]));
        JsonArray details = record["warning_details"].AsArray();

        Assert.Equal(record["warnings"].AsArray().GetValues<string>(), details.Select(one => (string)one["text"]));
        JsonNode unused = details.Single(one => (string)one["code"] == "unused-outliers");
        Assert.Equal("note", (string)unused["severity"]);
        Assert.Equal(["2050-03 to 2050-09"], unused["subjects"].AsArray().GetValues<string>());
    }
}
