using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class StudyFileTests
{
    [Theory]
    [InlineData("a = ", "[", "", "]")]
    [InlineData("a = ", "{b = ", "1", "}")]
    [InlineData("a", ".b", " = 1", "")]
    [InlineData("[a", ".b", "]", "")]
    public void Deep_nesting_is_refused_in_a_users_words(string start, string open, string middle, string close)
    {
        string toml = string.Concat([
            start,
            .. Enumerable.Repeat(open, 5000),
            middle,
            .. Enumerable.Repeat(close, 5000),
        ]);

        Assert.Matches(
            "^s.toml(, line 1)?: lists or tables lie too deep",
            Assert.Throws<InputException>(() => StudyFile.Parse(toml, "s.toml")).Message
        );
    }
}
