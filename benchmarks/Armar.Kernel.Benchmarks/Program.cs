using System.Globalization;
using Armar.Kernel.Benchmarks;
using Armar.Numerics.Arma;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

if (args is ["lasso" or "arma" or "search", string file, string count])
{
    double[][] columns =
    [
        .. File.ReadLines(file)
            .Select(line =>
                Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))
            ),
    ];
    for (int left = int.Parse(count, CultureInfo.InvariantCulture); left > 0; left--)
    {
        _ = args[0] switch
        {
            "lasso" => LassoBenchmarks.WholePath(columns[1..], columns[0]).Count,
            "arma" => ArmaBenchmarks.FitTwoTwo(columns).Count,
            _ => ArmaFilter.FitEach(columns).Count,
        };
    }
}
else if (args is ["peak"])
{
    PeakShare.Print();
}
else
{
    IConfig config = DefaultConfig
        .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
        .WithArtifactsPath("artifacts/benchmarks");
    BenchmarkSwitcher
        .FromAssembly(typeof(ArmaBenchmarks).Assembly)
        .Run(args.Length > 0 ? args : ["--filter", "*"], config);
}
