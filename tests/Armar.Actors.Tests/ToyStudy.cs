using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Armar.Actors.Journals;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;
using Google.Protobuf;

namespace Armar.Actors.Tests;

/// <summary>
/// A study with no statistics: unit "7" has the result "7", and its table lists the results as they were folded.
/// </summary>
internal sealed class ToyStudy(int units, int dataBytes = 0) : IStudy
{
    public string Title => "Toy";

    /// <summary>It stands for a setting that changes no unit.</summary>
    public int Level { get; init; } = 90;

    public StudyDefinition Definition =>
        field ??= new(
            "toy",
            $$"""{"replications":{{units}},"level":{{Level}}}""",
            ByteString.CopyFrom([.. Enumerable.Range(0, dataBytes).Select(i => (byte)(i % 251))])
        );

    public IEnumerable<(string Label, string Value)> Description => [];

    public IEnumerable<string> Files => ["toy.csv"];

    public ConcurrentBag<string> Computed { get; } = [];

    public Func<string, byte[]> Result { get; init; } = Encoding.UTF8.GetBytes;

    public bool RunsCode { get; init; }

    public IUserCode Code { get; init; }

    public Action Check { get; init; }

    public Action OnFold { get; init; }

    public long LeastUnitBytes { get; init; }

    /// <summary>Whether each unit has a <see cref="Block"/>, whose last byte is then its result.</summary>
    public bool HasBlocks { get; init; }

    public DataBlocks Blocks =>
        HasBlocks ? field ??= new([.. Enumerable.Range(0, units).Select(place => Hash(Block(place)))]) : null;

    /// <summary>It takes three messages.</summary>
    public static byte[] Block(int place) => [.. new byte[200_000], (byte)place];

    public static string Hash(byte[] block) => Convert.ToHexStringLower(SHA256.HashData(block));

    /// <summary>As the journal's writer would load it, with nothing done.</summary>
    public static LoadedRun Loaded(string run, int units) =>
        new(new RunStatus(run, "", RunState.Running, units, 0, 0, 0), [], new Numbers(units), new StoredUnits());

    public static ToyStudy Open(byte[] bytes)
    {
        System.Text.Json.Nodes.JsonObject settings = StudyDefinition.FromBytes(bytes).Settings();
        return new ToyStudy((int)settings["replications"]) { Level = (int)settings["level"] };
    }

    public static IEnumerable<string> Names(int count) => Enumerable.Range(0, count).Select(unit => $"{unit}");

    public static IEnumerable<string> Folded(RunOutcome outcome) =>
        outcome.Output.Tables[0].Rows.Select(row => row[0].Text);

    public UnitPlan Plan() => new Numbers(units);

    public void CheckCode() => Check?.Invoke();

    public byte[] Compute(string unit)
    {
        Computed.Add(unit);
        return HasBlocks ? [Blocks.Read(Plan().IndexOf(unit))[^1]] : Result(unit);
    }

    /// <summary>A result that begins with "the method" is a fit's failure.</summary>
    public IEnumerable<Fit> Fits(byte[] result) =>
        result.AsSpan().StartsWith("the method"u8) ? [new Fit("toy", Encoding.UTF8.GetString(result))] : [];

    public ISummary StartSummary() => new Listing(OnFold);

    private sealed class Numbers(int count) : UnitPlan
    {
        public override int Count => count;

        public override string this[int index] => $"{index}";

        public override int IndexOf(string unit) => int.TryParse(unit, out int index) && index < count ? index : -1;
    }

    private sealed class Listing(Action onFold) : ISummary
    {
        private readonly List<Cell[]> _rows = [];

        public void Add(byte[] result)
        {
            onFold?.Invoke();
            string text = Encoding.UTF8.GetString(result);
            _rows.Add([text == "unreadable" ? throw new FormatException(text) : text]);
        }

        public StudyOutput Conclude() =>
            new([new Table("toy.csv", [new("result", ColumnType.Text)], _rows)], [], [], [], null);
    }
}
