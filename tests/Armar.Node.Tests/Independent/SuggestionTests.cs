namespace Armar.Node.Tests.Independent;

/// <summary>What the commands say to those who have independent series and do not give the flag.</summary>
public sealed class SuggestionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(6, "backtest --horizons 1-3", true)]
    [InlineData(6, "backtest --target y", true)]
    [InlineData(2, "forecast --target y --known price", true)]
    [InlineData(2, "backtest --target s7", false)]
    public async Task An_error_about_the_target_names_the_flag(int keys, string line, bool isNamed)
    {
        Outcome outcome = await RunAsync(keys, line);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Equal(isNamed, outcome.Errors.Contains("--independent"));
    }

    [Fact]
    public async Task With_every_series_as_a_target_the_suggestion_comes_first()
    {
        Outcome outcome = await RunAsync(6, "forecast --target all --methods ar --horizons 1");

        Assert.StartsWith("The file's 6 keys were read as one panel", outcome.Errors);
    }

    private Task<Outcome> RunAsync(int keys, string line)
    {
        string[] words = line.Split(' ');
        string file = _folder.Write("sales.csv", Sales.Csv(keys, _ => 80));
        return Tool.RunAsync([words[0], file, .. words[1..], "--out", _folder["run"]]);
    }
}
