using Armar.Node.Settings;
using Armar.Studies;

namespace Armar.Node.Tests.Cluster;

public class TokensTests
{
    private const string First = "the-first-token-of-this-test";
    private const string Second = "the-second-token-of-this-test";

    [Theory]
    [InlineData(First)]
    [InlineData("#" + First)]
    public void A_single_token_has_every_right(string token)
    {
        var tokens = new Tokens($"{token}\n", "file");
        Assert.Equal((Person.Unnamed, false), (tokens.HolderOf(token), tokens.HasNames));
        Assert.Null(tokens.HolderOf(Second));
    }

    [Fact]
    public void Each_line_has_its_own_rights()
    {
        var tokens = new Tokens($"# staff\r\nann\t{First}  code\r\n\r\nann {Second} admin\r\n{First}2", "file");
        Assert.Equal(new Person("ann", IsAdministrator: false, MayRunCode: true), tokens.HolderOf(First));
        Assert.Equal(new Person("ann", IsAdministrator: true, MayRunCode: false), tokens.HolderOf(Second));
        Assert.Equal(Person.Unnamed, tokens.HolderOf($"{First}2"));
    }

    [Theory]
    [InlineData("", "one word of 16")]
    [InlineData("# nobody yet", "no token")]
    [InlineData($"{First} ann", "line 1, after the name: a token is")]
    [InlineData($"ann {First}\nbob {First}", "line 2: an earlier line has the same token")]
    [InlineData($"ann {First} root", "not a right")]
    [InlineData($"{First}\n{Second}", "only one token may lack a name")]
    [InlineData($"ann: {First}", "a name has")]
    public void A_faulty_line_is_named_and_never_quoted(string text, string cause)
    {
        string message = Assert.Throws<InputException>(() => new Tokens(text, "file")).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain(First, message, StringComparison.Ordinal);
    }
}
