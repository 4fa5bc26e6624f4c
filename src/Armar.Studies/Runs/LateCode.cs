using Armar.Studies.Core;
using Google.Protobuf;

namespace Armar.Studies.Runs;

/// <summary>
/// Follows the code that methods loaded only while they forecast. No fingerprint covers it, so each result lists it.
/// Such results are never reused, and those of one run must agree on its versions. Thread-safe.
/// </summary>
internal sealed class LateCode
{
    private static readonly MessageParser<UnitCode> Parser = UnitCode.Parser.WithDiscardUnknownFields(true);

    private readonly OrderedDictionary<(string Kind, string Name), LateVersion> _seen = [];

    /// <summary>What a result of any kind of study lists.</summary>
    public static IReadOnlyList<LateVersion> In(IStudy study, byte[] result) =>
        study.Code is null ? [] : Parser.ParseFrom(result).Late;

    /// <summary>Takes note of some versions, unless one differs from that seen before.</summary>
    /// <returns>How it differs; null if none does.</returns>
    public string? Add(IReadOnlyList<LateVersion> versions)
    {
        lock (_seen)
        {
            foreach (LateVersion late in versions)
            {
                if (_seen.TryGetValue((late.Kind, late.Name), out LateVersion? first) && first.Version != late.Version)
                    return $"{late.Kind} loaded {late.Name} as {first.Version} at first, and then as {late.Version}";
            }

            foreach (LateVersion late in versions)
                _seen.TryAdd((late.Kind, late.Name), late);
            return null;
        }
    }

    /// <summary>The result, with a list of all that has been seen so far.</summary>
    public byte[] AppendTo(byte[] result)
    {
        lock (_seen)
            return _seen.Count == 0 ? result : [.. result, .. new UnitCode { Late = { _seen.Values } }.ToByteArray()];
    }
}
