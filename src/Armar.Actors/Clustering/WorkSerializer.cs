using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;
using Google.Protobuf;

namespace Armar.Actors.Clustering;

/// <summary>The engine's messages on the wire. A manifest picks from this fixed list, and never names a type.</summary>
internal sealed class WorkSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 4053;

    /// <summary>A part's receiver sets aside room for the whole.</summary>
    private const int MostBytes = 1 << 30;

    private const int MostSlots = 2048;

    public override int Identifier => Id;

    public override string Manifest(object o) =>
        o switch
        {
            WorkerReport => "report",
            WorkerLeaving => "leave",
            ResultPart => "result",
            ResultBatch => "results",
            StudyWanted => "want",
            WorkGranted => "grant",
            WorkReleased => "release",
            StudyPart => "study",
            WorkerRefused => "refuse",
            _ => throw Unknown(o.GetType().Name),
        };

    public override byte[] ToBinary(object obj) => Encode(obj).ToByteArray();

    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            return manifest switch
            {
                "report" => Decode(Wire.Report.Parser.ParseFrom(bytes)),
                "leave" => new WorkerLeaving(Wire.Text.Parser.ParseFrom(bytes).Value),
                "result" => Decode(Wire.Result.Parser.ParseFrom(bytes)),
                "results" => new ResultBatch([.. Wire.Results.Parser.ParseFrom(bytes).Parts.Select(Decode)]),
                "want" when Wire.Study.Parser.ParseFrom(bytes) is var study => new StudyWanted(
                    study.Run,
                    study.Piece?.Offset ?? 0,
                    study.HasUnit ? study.Unit : null
                ),
                "grant" => DecodeGrant(Wire.Units.Parser.ParseFrom(bytes)),
                "release" when Wire.Units.Parser.ParseFrom(bytes) is var units => new WorkReleased(Decode(units))
                {
                    TakesBatches = units.TakesBatches,
                },
                "study" when Wire.Study.Parser.ParseFrom(bytes) is var study => new StudyPart(
                    study.Run,
                    Decode(study.Piece),
                    study.HasUnit ? study.Unit : null
                ),
                "refuse" => new WorkerRefused(Wire.Text.Parser.ParseFrom(bytes).Value),
                _ => throw Unknown(manifest),
            };
        }
        catch (InvalidProtocolBufferException error)
        {
            // For this exception Akka drops the message, and for any other the connection.
            throw new SerializationException($"A '{manifest}' message is damaged.", error);
        }
    }

    private static SerializationException Unknown(string name) => new($"'{name}' is not one of the engine's messages.");

    private static IMessage Encode(object message) =>
        message switch
        {
            WorkerReport report => new Wire.Report
            {
                Worker = report.Worker,
                Numerics = report.Numerics,
                Threads = report.Threads,
                Slots = report.Slots,
                Holding = Encode(report.Holding),
                Running = Encode(report.Running),
                SharesThreads = report.SharesThreads,
                AllowsCode = report.AllowsCode,
                Memory = report.Memory,
                Declined = { report.Declined.ToDictionary() },
            },
            WorkerLeaving leaving => new Wire.Text { Value = leaving.Worker },
            ResultPart result => Encode(result),
            ResultBatch batch => new Wire.Results { Parts = { batch.Parts.Select(Encode) } },
            StudyWanted wanted => Encode(wanted.Run, wanted.Unit, new Wire.Piece { Offset = wanted.Offset }),
            WorkGranted granted => Encode(granted),
            WorkReleased released => Encode(released.Units, released.TakesBatches),
            StudyPart study => Encode(study.Run, study.Unit, Encode(study.Part)),
            WorkerRefused refused => new Wire.Text { Value = refused.Reason },
            _ => throw Unknown(message.GetType().Name),
        };

    private static Wire.Study Encode(string run, string? unit, Wire.Piece piece)
    {
        var study = new Wire.Study { Run = run, Piece = piece };
        if (unit is not null)
            study.Unit = unit;
        return study;
    }

    private static Wire.Units Encode(WorkGranted granted)
    {
        Wire.Units units = Encode(granted.Units);
        units.RunsWithBlocks.AddRange(granted.RunsWithBlocks);
        foreach ((string run, string[] names) in granted.People)
            units.People[run] = new Wire.People { Names = { names } };
        units.Terms.AddRange(
            granted.Terms.Select(terms => new Wire.Terms
            {
                Run = terms.Run,
                Opening = terms.Opening,
                Stopped = { terms.Stopped },
            })
        );
        return units;
    }

    private static Wire.Result Encode(ResultPart part)
    {
        var result = new Wire.Result
        {
            Worker = part.Worker,
            Run = part.Unit.Run,
            Unit = part.Unit.Name,
            Piece = Encode(part.Part),
            Seconds = part.Seconds,
        };
        if (part.Error is not null)
            result.Error = part.Error;
        return result;
    }

    private static Wire.Units Encode(UnitId[] units, bool takesBatches = false) =>
        new()
        {
            TakesBatches = takesBatches,
            Runs =
            {
                units
                    .GroupBy(unit => unit.Run, unit => unit.Name)
                    .Select(run => new Wire.Units.Types.OfRun { Run = run.Key, Names = { run } }),
            },
        };

    private static Wire.Piece Encode(Part part) =>
        new()
        {
            Offset = part.Offset,
            Total = part.Total,
            Content = UnsafeByteOperations.UnsafeWrap(part.Bytes),
        };

    private static WorkerReport Decode(Wire.Report report) =>
        new(
            report.Worker,
            report.Numerics,
            report.Threads,
            Math.Clamp(report.Slots, 0, MostSlots),
            Decode(report.Holding),
            Decode(report.Running)
        )
        {
            SharesThreads = report.SharesThreads,
            AllowsCode = report.AllowsCode,
            Memory = report.Memory,
            Declined = report.Declined,
        };

    private static WorkGranted DecodeGrant(Wire.Units units) =>
        new(Decode(units))
        {
            Terms = [.. units.Terms.Select(terms => new CodeTerms(terms.Run, terms.Opening, [.. terms.Stopped]))],
            RunsWithBlocks = [.. units.RunsWithBlocks],
            People = units.People.ToDictionary(run => run.Key, run => run.Value.Names.ToArray()),
        };

    private static ResultPart Decode(Wire.Result result) =>
        new(
            result.Worker,
            new UnitId(result.Run, result.Unit),
            Decode(result.Piece),
            result.Seconds,
            result.HasError ? result.Error : null
        );

    private static UnitId[] Decode(Wire.Units? units) =>
        [.. units?.Runs.SelectMany(run => run.Names.Select(name => new UnitId(run.Run, name))) ?? []];

    private static Part Decode(Wire.Piece? piece) =>
        piece is { Offset: >= 0, Total: >= 0 and <= MostBytes } && piece.Content.Length <= piece.Total - piece.Offset
            ? new Part(piece.Offset, piece.Total, piece.Content.Memory)
            : throw new SerializationException("A part does not lie within its whole.");
}
