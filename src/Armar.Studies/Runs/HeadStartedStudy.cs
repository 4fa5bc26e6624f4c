using System.Text.Json.Nodes;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Google.Protobuf;

namespace Armar.Studies.Runs;

/// <summary>
/// A study on its way through a cluster, which has none of the user's earlier runs. Each unit's head start travels as a
/// block, with any block of data that the unit has.
/// </summary>
internal sealed class HeadStartedStudy : IStudy
{
    private readonly IReusingStudy _study;

    private HeadStartedStudy(IReusingStudy study, DataBlocks inputs)
    {
        _study = study;
        Blocks = inputs;
        Definition = study.Definition.WithHeadStarts(inputs.Hashes);
    }

    public DataBlocks Blocks { get; }

    public StudyDefinition Definition { get; }

    public string Title => _study.Title;

    public IEnumerable<(string Label, string Value)> Description => _study.Description;

    public bool IsDated => _study.IsDated;

    public IEnumerable<string> Files => _study.Files;

    public IUserCode? Code => _study.Code;

    public bool HasUsersMethods => _study.HasUsersMethods;

    public IReadOnlyList<string> UntrackedCode => _study.UntrackedCode;

    public long LeastUnitBytes => _study.LeastUnitBytes;

    /// <summary>What to submit: the study itself, if none of its units has a head start.</summary>
    public static IStudy ToSubmit(IReusingStudy study)
    {
        var inputs = new Spool();
        List<string> hashes = [];
        bool hasAny = false;
        foreach ((int place, string unit) in study.Plan().Index())
        {
            var input = new UnitInput
            {
                HeadStart = ByteString.CopyFrom(study.HeadStarts(unit)),
                Block = ByteString.CopyFrom(study.Blocks?.Read(place) ?? []),
            };
            hasAny |= !input.HeadStart.IsEmpty;
            byte[] bytes = input.ToByteArray();
            inputs.Add(bytes);
            hashes.Add(Convert.ToHexStringLower(Sha256.Of(bytes)));
        }

        if (hasAny)
            return new HeadStartedStudy(study, new DataBlocks(hashes) { Source = inputs.Read });
        inputs.Delete();
        return study;
    }

    /// <summary>A submitted study as a node computes it.</summary>
    /// <exception cref="InputException">The hashes do not suit it.</exception>
    public static IStudy Receive(IStudy study, IReadOnlyList<string> hashes)
    {
        if (hashes.Count == 0)
            return study;
        if (study is not IReusingStudy reusing || hashes.Count != study.Plan().Count || !hashes.All(IsHash))
            throw new InputException("The study is damaged and cannot be read.");

        var inputs = new DataBlocks(hashes);
        reusing.HeadStarts = unit => Input(study.Plan().IndexOf(unit)).HeadStart.ToByteArray();
        study.Blocks?.Source = place => Input(place).Block.ToByteArray();
        return new HeadStartedStudy(reusing, inputs);

        UnitInput Input(int place) => UnitInput.Parser.ParseFrom(inputs.Read(place));
        static bool IsHash(string text) => text.Length == 2 * Sha256.Bytes && text.All(char.IsAsciiHexDigitLower);
    }

    public JsonObject DescribeMethods() => _study.DescribeMethods();

    public UnitPlan Plan() => _study.Plan();

    public byte[] Compute(string unit) => _study.Compute(unit);

    public IEnumerable<Fit> Fits(byte[] result) => _study.Fits(result);

    public ISummary StartSummary() => _study.StartSummary();
}
