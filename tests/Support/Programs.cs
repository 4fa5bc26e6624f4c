using System.Diagnostics;

namespace Armar.Tests;

/// <summary>Finds the programs that some tests need. Without them those tests are reported as skipped.</summary>
internal static class Programs
{
    /// <summary>A Python that has pandas, scikit-learn, pyarrow, polars and statsmodels.</summary>
    public static string Python { get; } = Environment.GetEnvironmentVariable("ARMAR_PYTHON");

    /// <summary>An Rscript that has forecast, glmnet and ranger.</summary>
    public static string Rscript { get; } = Environment.GetEnvironmentVariable("ARMAR_RSCRIPT");

    public static string SkipWithoutPython => Python is null ? "Needs ARMAR_PYTHON: see CONTRIBUTING.md." : null;

    public static string SkipWithoutR => Rscript is null ? "Needs ARMAR_RSCRIPT: see CONTRIBUTING.md." : null;

    /// <summary>Runs a program to its end, requires success, and returns what it printed.</summary>
    public static string Run(string program, params string[] arguments) => RunIn("", program, arguments);

    public static string RunIn(string folder, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} ended with {process.ExitCode}:\n{output}\n{errors.Result}");
        return output;
    }
}

internal sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute() => Skip = Programs.SkipWithoutPython;
}

internal sealed class PythonTheoryAttribute : TheoryAttribute
{
    public PythonTheoryAttribute() => Skip = Programs.SkipWithoutPython;
}

internal sealed class RFactAttribute : FactAttribute
{
    public RFactAttribute() => Skip = Programs.SkipWithoutR;
}

internal sealed class PythonAndRFactAttribute : FactAttribute
{
    public PythonAndRFactAttribute() => Skip = Programs.SkipWithoutPython ?? Programs.SkipWithoutR;
}

internal sealed class SharedAndPythonFactAttribute : FactAttribute
{
    public SharedAndPythonFactAttribute() => Skip = Repository.SkipWithoutShared ?? Programs.SkipWithoutPython;
}
