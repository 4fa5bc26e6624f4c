using System.Collections.Concurrent;
using System.Text;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Actors.Tests;

/// <summary>A study with no statistics: unit "7" has the result "7", and its table lists the results as they were folded.</summary>
internal sealed class ToyStudy(int units, int dataBytes = 0) : IStudy
{
    public string Title => "Toy";

    public StudyDefinition Definition { get; } =
        new(
            "toy",
            $"{{\"units\":{units}}}",
            ByteString.CopyFrom([.. Enumerable.Range(0, dataBytes).Select(i => (byte)(i % 251))])
        );

    public IEnumerable<(string Label, string Value)> Description => [];

    public IEnumerable<string> Files => ["toy.csv"];

    public ConcurrentBag<string> Computed { get; } = [];

    public Func<string, byte[]> Result { get; init; } = Encoding.UTF8.GetBytes;

    public static IEnumerable<string> Names(int count) => Enumerable.Range(0, count).Select(unit => $"{unit}");

    public static IEnumerable<string> Folded(RunOutcome outcome) =>
        outcome.Output.Tables[0].Rows.Select(row => row[0].Text);

    public UnitPlan Plan() => UnitPlan.Of(Names(units));

    public byte[] Compute(string unit)
    {
        Computed.Add(unit);
        return Result(unit);
    }

    public ISummary StartSummary() => new Listing();

    private sealed class Listing : ISummary, IAggregator
    {
        private readonly List<Cell[]> _rows = [];

        public string Name => "listing";

        public IReadOnlyList<IAggregator> Aggregators => [this];

        public void Add(byte[] result) =>
            _rows.Add([
                Encoding.UTF8.GetString(result) is not "unreadable" and var text
                    ? text
                    : throw new FormatException("unreadable"),
            ]);

        public void Finish() => _rows.TrimExcess();

        public StudyOutput Conclude() => new([new CsvTable("toy.csv", "result", _rows)], [], [], [], null);
    }
}
