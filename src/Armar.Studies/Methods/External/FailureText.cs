namespace Armar.Studies.Methods.External;

/// <summary>
/// The reason for a failed fit is one line, which a traceback may follow. Fits are counted by that line.
/// </summary>
internal static class FailureText
{
    /// <summary>Every failed fit is stored with its own text.</summary>
    private const int MostDetail = 2000;

    public static string Join(string cause, string detail) =>
        detail.Length == 0 ? cause
        : detail.Length <= MostDetail ? $"{cause}\n{detail}"
        : $"{cause}\n{detail[..(MostDetail / 2)]}\n...\n{detail[^(MostDetail / 2)..]}";

    public static string Cause(string reason) => reason.Split('\n', 2)[0];

    /// <summary>The lines after the cause, each with its line break in front, to end a warning with.</summary>
    public static string Detail(string reason) => reason[Cause(reason).Length..];
}
