using System.Security.Cryptography;
using System.Text;
using Armar.Cli.Client;
using Armar.Studies;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Settings;

/// <summary>Whoever has shown a token, with that token's rights.</summary>
internal sealed record Person(string Name, bool IsAdministrator, bool MayRunCode)
{
    /// <summary>Has a token without a name, or uses a coordinator that asks for none.</summary>
    public static Person Unnamed { get; } = new(Owner.Unnamed, IsAdministrator: true, MayRunCode: true);

    public bool MaySee(RunStatus run) => IsAdministrator || run.Owners.Any(owner => owner.Name == Name);
}

/// <summary>
/// The tokens that a coordinator accepts, one on each line as NAME TOKEN [admin] [code]. A token by itself has every
/// right. No message quotes a line, as any of its words may be a token.
/// </summary>
internal sealed class Tokens
{
    private const string Administrator = "admin";
    private const string Code = "code";
    private const int LongestName = 64;

    private readonly List<(byte[] Hash, Person Person)> _holders = [];

    /// <param name="text">The lines.</param>
    /// <param name="place">Where they came from, for messages.</param>
    /// <exception cref="InputException">They cannot be used.</exception>
    public Tokens(string text, string place)
    {
        // A single token may begin with # too.
        if (text.Trim() is var only && !only.Any(char.IsWhiteSpace))
        {
            Add([only], place);
            return;
        }

        foreach ((int index, string line) in text.Split('\n').Index())
        {
            string[] words = line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is [var first, ..] && !first.StartsWith('#'))
                Add(words, $"{place}, line {index + 1}");
        }

        if (_holders.Count == 0)
            throw new InputException($"{place}: it has only comments, and no token.");
    }

    public bool HasNames => _holders.Exists(holder => holder.Person.Name != Owner.Unnamed);

    /// <summary>Null if the token is wrong.</summary>
    public Person? HolderOf(string token)
    {
        byte[] hash = Hash(token);
        return _holders.Find(holder => CryptographicOperations.FixedTimeEquals(holder.Hash, hash)).Person;
    }

    /// <summary>Hashes have one length, so comparing them tells nothing of the token's.</summary>
    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static Person Named(string name, string[] rights, string place)
    {
        const string Form = $"Write NAME TOKEN [{Administrator}] [{Code}], where a token is one word.";
        bool isName =
            name.Length <= LongestName
            && char.IsLetterOrDigit(name[0])
            && name.All(letter => char.IsLetterOrDigit(letter) || ".-_@".Contains(letter));
        if (!isName)
        {
            throw new InputException(
                $"{place}: a name has up to {LongestName} letters and digits, with . - _ or @ after the first. {Form}"
            );
        }

        if (rights.Except([Administrator, Code]).Any())
            throw new InputException($"{place}: a word after the token is not a right. {Form}");
        return new Person(name, rights.Contains(Administrator), rights.Contains(Code));
    }

    private void Add(string[] words, string place)
    {
        bool isNamed = words.Length > 1;
        string token = Secrets.Checked(words[isNamed ? 1 : 0], isNamed ? $"{place}, after the name" : place);
        if (HolderOf(token) is not null)
            throw new InputException($"{place}: an earlier line has the same token. Give each line its own.");

        // Otherwise any file of long words, given by mistake, would pass as so many administrators' tokens.
        if (!isNamed && _holders.Exists(holder => holder.Person == Person.Unnamed))
            throw new InputException($"{place}: only one token may lack a name. Put a name before this one.");
        _holders.Add((Hash(token), isNamed ? Named(words[0], words[2..], place) : Person.Unnamed));
    }
}
