using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Armar.Studies.Methods.External;

/// <summary>The named numbers that one call of a simulation's function returned.</summary>
internal sealed partial record Returned(string[] Names, double[] Numbers)
{
    private const int LongestWarning = 200;

    public string? Failure { get; private init; }

    /// <summary>The first that the call gave.</summary>
    public string? Warning { get; private init; }

    public static Returned Failed(string failure) => new([], []) { Failure = failure };

    /// <summary>Reads a host's reply. Its failures and warnings lack their subject, until <see cref="By"/>.</summary>
    /// <param name="text">The reply.</param>
    /// <param name="numbers">All the calls' numbers, little-endian. They come in a file, and keep every bit.</param>
    /// <param name="tidy">Makes the process's words the same in every run.</param>
    /// <returns>Also the versions of the code that the process has loaded late.</returns>
    /// <exception cref="InputException">The host could not serve the request.</exception>
    public static (Returned[] Calls, SortedDictionary<string, string> Late) Read(
        string text,
        Func<byte[]> numbers,
        Func<string, string> tidy
    )
    {
        Reply reply = Parse(text);
        if (reply is not { Widths: { } widths, Sizes: [_, ..] sizes, Names: { } names, Notes: { } notes })
            throw new InputException($"The interpreter could not run the replications. {tidy(reply.Detail ?? "")}");

        ReadOnlySpan<byte> bytes = numbers();
        var calls = new Returned[sizes.Length];
        int named = 0;
        for (int k = 0; k < calls.Length; k++)
        {
            calls[k] = new Returned(names[named..(named + widths[k])], new double[sizes[k]]);
            named += widths[k];
            for (int j = 0; j < sizes[k]; j++, bytes = bytes[sizeof(double)..])
                calls[k].Numbers[j] = BinaryPrimitives.ReadDoubleLittleEndian(bytes);
        }

        foreach (Note note in notes)
            calls[note.At] = calls[note.At].With(note, tidy);
        return (calls, StoredCode.ReadVersions(reply.Late));
    }

    /// <summary>With a subject, such as "the method", in front of its failure and its warning.</summary>
    public Returned By(string subject) =>
        Failure is null && Warning is null
            ? this
            : this with
            {
                Failure = Failure is null ? null : $"{subject} {Failure}",
                Warning = Warning is null ? null : $"{subject} {Warning}",
            };

    private static Reply Parse(string text)
    {
        try
        {
            return JsonSerializer.Deserialize(text, CallsFormat.Default.Reply)!;
        }
        catch (JsonException)
        {
            throw new InputException("One replication returned too many numbers to be read. Return fewer.");
        }
    }

    private Returned With(Note note, Func<string, string> tidy)
    {
        string? warning = note.Warning is null ? null : FailureText.Cause(tidy(note.Warning));
        return this with
        {
            Failure = note.Error is null ? Failure : FailureText.Join($"raised {note.Error}", tidy(note.Detail ?? "")),
            Warning = warning is null ? Warning : $"warned: {warning[..Math.Min(warning.Length, LongestWarning)]}",
        };
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
    [JsonSerializable(typeof(Reply))]
    private sealed partial class CallsFormat : JsonSerializerContext;

    /// <summary>For each call, the widths count its names and the sizes its numbers.</summary>
    private sealed record Reply(
        int[]? Widths,
        int[]? Sizes,
        string[]? Names,
        Note[]? Notes,
        JsonObject? Late,
        string? Detail
    );

    private sealed record Note(int At, string? Warning, string? Error, string? Detail);
}
