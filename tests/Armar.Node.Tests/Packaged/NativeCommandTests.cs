using System.Text;
using Armar.Cli;
using ClosedXML.Excel;

namespace Armar.Node.Tests.Packaged;

/// <summary>Native code has no reflection to fall back on, so each library is tried in it.</summary>
[Trait("Category", "Slow")]
public sealed class NativeCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task Without_the_command_node_it_says_how_to_get_one()
    {
        var errors = new StringWriter();

        Assert.Equal(2, await new ArmarCommand().RunAsync(["node", "--role", "worker"], TextWriter.Null, errors));
        Assert.Contains(
            "dotnet tool install armar",
            errors.ToString().ReplaceLineEndings(" "),
            StringComparison.Ordinal
        );
    }

    [NativeFact(needsPythonAndR: true)]
    public async Task It_reads_Parquet_Arrow_and_Stata_as_the_tool_does()
    {
        Programs.Run(Programs.Python, Repository.File("tests/fixtures/write_frames.py"), _folder.Root);
        string[] files = Directory.GetFiles(_folder.Root);

        Assert.True(files.Length > 80);
        foreach (string file in files)
            await AssertReadsAsync(file);
    }

    [NativeFact]
    public Task It_reads_a_workbook_as_the_tool_does()
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet sheet = workbook.AddWorksheet();
        sheet.Cell(1, 1).InsertData(new[] { ("date", "y") });
        sheet.Cell(2, 1).InsertData(Enumerable.Range(1, 12).Select(month => (new DateTime(2020, month, 1), month)));
        workbook.SaveAs(_folder["data.xlsx"]);
        return AssertReadsAsync(_folder["data.xlsx"]);
    }

    [NativeFact(needsShared: true)]
    public Task It_reads_an_old_workbook_as_the_tool_does() =>
        AssertReadsAsync(Repository.Shared("data/publishers/fred_dgs10.xls"));

    [NativeTheory]
    [InlineData("windows-1252", "Größe")]
    [InlineData("koi8-r", "цены")]
    [InlineData("shift_jis", "物価")]
    public async Task It_has_the_code_pages(string encoding, string name)
    {
        byte[] text = CodePagesEncodingProvider
            .Instance.GetEncoding(encoding)
            .GetBytes($"year,{name}\n2001,1\n2002,3\n2003,2\n");
        await File.WriteAllBytesAsync(_folder["data.csv"], text);

        Outcome outcome = await Builds.AssertSameOutputAsync("inspect", _folder["data.csv"], "--encoding", encoding);
        Assert.Contains(name, outcome.Output, StringComparison.Ordinal);
    }

    [NativeTheory]
    [InlineData("target = UNRATE")]
    [InlineData("[[methods]\nkind = 1")]
    [InlineData("windw = 12")]
    public async Task It_words_a_study_files_mistakes_as_the_tool_does(string text)
    {
        Outcome outcome = await Builds.AssertSameOutputAsync("backtest", _folder.Write("study.toml", text));
        Assert.Contains("study.toml, line", outcome.Errors, StringComparison.Ordinal);
    }

    [NativeFact(needsPythonAndR: true)]
    public Task It_runs_methods_in_Python_and_R_as_the_tool_does()
    {
        string script = _folder.Write("mine.R", "forecast <- function(X, y, x_new, share) share * mean(y)\n");
        string methods = $"python:sklearn.linear_model:Ridge(alpha=2.0),r:{script}:forecast(share=0.5)";
        string[] study = ["backtest", Tool.ExampleData, "--target", "UNRATE", "--first-origin", "2018-10"];
        return Builds.AssertSameFilesAsync([.. study, "--methods", methods, "--allow-code"], [Builds.Native]);
    }

    public void Dispose() => _folder.Dispose();

    private static async Task AssertReadsAsync(string file)
    {
        Outcome outcome = await Builds.AssertSameOutputAsync("inspect", file, "--full");
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
    }
}
