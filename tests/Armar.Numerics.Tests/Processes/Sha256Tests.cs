using System.Security.Cryptography;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Tests.Processes;

public class Sha256Tests
{
    [Fact]
    public void It_is_the_frameworks_hash_at_every_length_and_however_the_data_is_cut()
    {
        var random = new Random(1);
        foreach (int length in Enumerable.Range(0, 260).Append(1_000_003))
        {
            byte[] data = new byte[length];
            random.NextBytes(data);
            int cut = random.Next(length + 1);
            var inParts = new Sha256();
            inParts.Add(data.AsSpan(..cut));
            inParts.Add(data.AsSpan(cut..));

            Assert.Equal(SHA256.HashData(data), Sha256.Of(data));
            Assert.Equal(SHA256.HashData(data), inParts.Finish());
            Assert.Equal(SHA256.HashData(data), Sha256.Of(new MemoryStream(data)));
        }
    }

    [Fact]
    public void Text_is_hashed_as_UTF_8() => Assert.Equal(SHA256.HashData("Zürich"u8), Sha256.Of("Zürich"));
}
