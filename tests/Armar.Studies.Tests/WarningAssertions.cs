using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests;

/// <summary>Finds a result's warnings by their codes, so that tests do not depend on their wording.</summary>
internal static class WarningAssertions
{
    public static Warning[] Warned(this StudyResult result, string code) =>
        [.. result.WarningDetails.Where(warning => warning.Code == code)];

    /// <summary>Asserts that it has one warning of this code, about just these subjects.</summary>
    public static Warning AssertWarns(this StudyResult result, string code, params string[] subjects)
    {
        Warning warning = Assert.Single(result.Warned(code));
        Assert.Equal(subjects, warning.Subjects);
        return warning;
    }

    /// <summary>Asserts that its text has a figure or a cause that is not among its subjects.</summary>
    public static void Saying(this Warning warning, string words) =>
        Assert.Contains(words, warning.Text, StringComparison.Ordinal);

    /// <summary>Asserts that one of the reader's notes, which share a code, has these words.</summary>
    public static void AssertNotes(this StudyResult result, string words) =>
        Assert.Contains(result.Warned("reading"), note => note.Text.Contains(words, StringComparison.Ordinal));
}
