using Armar.Actors.Messages;
using Armar.Actors.Workers;
using Armar.Studies.Runs;

namespace Armar.Actors.Tests.Workers;

public sealed class StudyCacheTests : IDisposable
{
    private const int Memory = 1 << 20;

    private readonly List<Interpreters> _code = [];
    private readonly StudyCache _cache;

    public StudyCacheTests() =>
        _cache = new StudyCache(
            new WorkerSettings("w", 1, Open, new Timeouts()) { Memory = Memory, AllowsCode = true }
        );

    [Theory]
    [InlineData(100, 5)]
    [InlineData(Memory / 40, 2)]
    [InlineData(Memory / 12, 1)]
    public void It_keeps_only_so_many_studies_and_so_many_bytes(int bytes, int kept)
    {
        foreach (string run in ToyStudy.Names(200))
            Use(run, bytes, inUse: [run]);

        Assert.Equal(
            ToyStudy.Names(200).TakeLast(kept),
            ToyStudy.Names(200).Where(run => _cache.Find(run) is not null)
        );
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 4)]
    public void Of_twelve_studies_only_the_latest_keep_their_interpreters(bool stayInUse, int kept)
    {
        foreach (string run in ToyStudy.Names(12))
            Use(run, 100, inUse: stayInUse ? [.. ToyStudy.Names(12)] : [run]);

        Assert.All(_code.SkipLast(kept), code => Assert.True(SpinWait.SpinUntil(() => code.HaveEnded, 60_000)));
        Assert.All(_code.TakeLast(kept), code => Assert.False(code.HaveEnded));
        Assert.Equal(stayInUse, _cache.Find("0") is not null);
    }

    [Fact]
    public void A_refusal_outlasts_any_number_of_other_studies()
    {
        Use("declined", 100, inUse: []);
        _cache.Decline("declined", "No pandas.");
        foreach (string run in ToyStudy.Names(20))
            Use(run, 100, inUse: [run]);
        Assert.True(_cache.HasDeclined("declined"));
    }

    public void Dispose() => _cache.Dispose();

    private ToyStudy Open(byte[] bytes)
    {
        _code.Add(new Interpreters());
        return new ToyStudy(1) { Code = _code[^1] };
    }

    private void Use(string run, int bytes, HashSet<string> inUse)
    {
        _cache.Want(run);
        _cache.Add(new StudyPart(run, Part.Of(new byte[bytes], 0)));
        Assert.NotNull(_cache.Find(run).Value);
        _cache.NoteUse(run);
        _cache.Trim(inUse);
    }

    private sealed class Interpreters : IUserCode
    {
        private volatile bool _haveEnded;

        public bool HaveEnded => _haveEnded;

        public Action<string> Echo { get; set; }

        public IReadOnlyList<string> Methods => [];

        public IReadOnlyList<string> Untracked => [];

        public LateCode Late { get; } = new();

        public void Check() { }

        public void GiveUp(IEnumerable<int> methods) { }

        public void Stop() => _haveEnded = true;
    }
}
