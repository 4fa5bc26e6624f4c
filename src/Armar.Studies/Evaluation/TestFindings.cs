using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation;

/// <summary>What every test found in one forecast set.</summary>
/// <param name="common">The places at which all the methods that have forecasts have one.</param>
/// <param name="results">Each with the name of its test.</param>
internal sealed class TestFindings(int[] common, (string Test, TestResult Result)[] results)
{
    private const int BytesForResult = 200;

    public int[] Common => common;

    public (string Test, TestResult Result)[] All => results;

    public ILookup<int, (string Test, TestResult Result)> ByMethod =>
        field ??= results.ToLookup(found => found.Result.Method);

    public TestResult? Find(string test, int method, int against) =>
        ByMethod[method].FirstOrDefault(found => found.Result.Against == against && found.Test == test).Result;

    /// <summary>A test's result against the benchmark, or against all others; null if it does not apply.</summary>
    public TestResult? Main(string test, int method, int benchmark) =>
        Find(test, method, benchmark) ?? Find(test, method, TestResult.NoRival);

    /// <summary>From the disk, the results lack <see cref="TestResult.OverTime"/>, which only charts need.</summary>
    public Func<TestFindings> KeepIn(SpillStore store)
    {
        long paths = results.Sum(found => (long)(found.Result.OverTime?.Path.Count ?? 0));
        return store.Keep(this, (results.Length * BytesForResult) + (paths * sizeof(double)), Write, Read);
    }

    private static void Write(BinaryWriter writer, TestFindings findings)
    {
        writer.WriteArray(findings.Common);
        writer.WriteEach(findings.All, found =>
        {
            (string test, TestResult result) = found;
            writer.Write(test);
            writer.Write(result.Method);
            writer.Write(result.Against);
            writer.WriteNumber(result.Test.Statistic);
            writer.WriteNumber(result.Test.PValue);
            writer.Write(result.Test.Note);
            writer.Write(result.Size.Forecasts);
            writer.Write(result.Size.Overlap);
            writer.WriteNumber(result.StarsPValue);
            writer.Write(result.IsOversized);
            writer.Write(result.IsInconclusive);
        });
    }

    private static TestFindings Read(BinaryReader reader) =>
        new(reader.ReadArray<int>(), reader.ReadEach(() => (reader.ReadString(), ReadResult(reader))));

    private static TestResult ReadResult(BinaryReader reader) =>
        new(
            Method: reader.ReadInt32(),
            Against: reader.ReadInt32(),
            new AccuracyTest(reader.ReadNumber(), reader.ReadNumber(), reader.ReadString()),
            new SampleSize(reader.ReadInt32(), reader.ReadInt32())
        )
        {
            StarsPValue = reader.ReadNumber(),
            IsOversized = reader.ReadBoolean(),
            IsInconclusive = reader.ReadBoolean(),
        };
}
