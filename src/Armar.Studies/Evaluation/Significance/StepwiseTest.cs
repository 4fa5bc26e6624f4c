using Armar.Numerics.Algebra;
using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Each method against the benchmark, allowing for all that were tried, on the dates that all share.</summary>
internal sealed class StepwiseTest(TestOptions options, CosineDraws draws) : ForecastTest(Key, "Stepwise")
{
    public const string Key = "stepwise";

    public override string Meaning(string benchmark) =>
        $"It is more accurate than {benchmark}, even allowing for all the methods tried (Romano and Wolf).";

    public override double ForecastsNeeded(int overlap, int methods) => Needs(overlap, methods);

    public static double Needs(int overlap, int methods) => (overlap + 2) * (2.7 + (3.7 * PortableMath.Log(methods)));

    public override IEnumerable<TestResult> Run(TestSample sample)
    {
        int benchmark = Array.IndexOf(sample.WithForecasts, sample.Benchmark);
        return sample.Benchmark < 0
            ? []
            : sample.TestTogether(sample.Benchmark, Test).Where(result => result.Method != sample.Benchmark);

        AccuracyTest[]? Test(double[][] errors) =>
            benchmark < 0
                ? Array.ConvertAll(errors, _ => AccuracyTest.Undefined("the benchmark has no forecasts"))
                : sample.MeanLosses(draws, options.Loss)?.StepDown(benchmark);
    }
}
