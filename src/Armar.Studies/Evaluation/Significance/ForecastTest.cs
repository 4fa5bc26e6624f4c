using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>A test's finding on one method.</summary>
/// <param name="Method">Its index in the sample.</param>
/// <param name="Against">Its rival's; <see cref="TestResult.NoRival"/> where it is held against all the others.</param>
/// <param name="Test">The statistic, the p-value and any note.</param>
/// <param name="Size">What it rests on.</param>
internal sealed record TestResult(int Method, int Against, AccuracyTest Test, SampleSize Size)
{
    public const int NoRival = -1;

    /// <summary>The p-value that reports show and star. It is the test's own, unless that is oversized.</summary>
    public double? StarsPValue { get; init; } = Test.PValue;

    public bool IsOversized { get; init; }

    /// <summary>Whether it found nothing, in a sample too short for that to mean much.</summary>
    public bool IsInconclusive { get; init; }

    /// <summary>How the statistic moved over time, for a test that follows it.</summary>
    public Fluctuation? OverTime { get; init; }
}

/// <summary>How many forecasts a test read, and how many of them were outstanding at once.</summary>
internal readonly record struct SampleSize(int Forecasts, int Overlap);

/// <summary>
/// A test between forecasts. Each has one file and a line in <see cref="ForecastTests"/>; its rows in
/// tests.csv and its column in the report follow.
/// </summary>
/// <param name="name">As in the column <c>test</c>.</param>
/// <param name="title">As in the report.</param>
internal abstract class ForecastTest(string name, string title)
{
    public string Name => name;

    public string Title => title;

    /// <summary>A p-value under this is a finding.</summary>
    public virtual double Level => 0.05;

    /// <summary>What a small p-value says of a method, as a sentence.</summary>
    public abstract string Meaning(string benchmark);

    /// <summary>About how many forecasts it needs to find a doubled error half the time, by simulation.</summary>
    public abstract double ForecastsNeeded(int overlap, int methods);

    public abstract IEnumerable<TestResult> Run(TestSample sample);
}
