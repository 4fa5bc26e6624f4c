using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods.External;

/// <summary>Backtests of scripts on a small panel, from the origins 2005-01 to 2005-08.</summary>
public abstract class ScriptTests : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    private protected static Panel Panel { get; } = Samples.Monthly(Samples.Persistent(4, 80));

    private protected static BacktestOptions Options { get; } =
        new()
        {
            Targets = ["Y"],
            Horizons = [2],
            Window = 40,
            YLags = 3,
            FirstOrigin = "2005-01",
            LastOrigin = "2005-08",
            Execution = new ExecutionOptions { Workers = 1 },
        };

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static BacktestResult Run(params string[] methods) =>
        Backtest.Run(Panel, Options with { Methods = methods });

    private protected static double[] Values(BacktestResult result, string method) =>
        [.. result.Forecasts.Where(row => row.Method == method).Select(row => row.Forecast)];

    private protected static void AssertHas(string expected, string text) =>
        Assert.Contains(expected, text, StringComparison.Ordinal);

    /// <summary>The spec of a function in a script with this text.</summary>
    private protected string Script(string file, string text, string function = "forecast")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[file]));
        string language = file.EndsWith(".py", StringComparison.Ordinal) ? "python" : "r";
        return $"{language}:{Folder.Write(file, text)}:{function}";
    }
}
