using System.Reflection;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Tests.Journals;

/// <summary>
/// What every journal must do. These are clauses and not inherited facts, so that one database's can be skipped.
/// </summary>
public sealed class JournalContract
{
    private readonly Func<Journal> _open;

    private JournalContract(Func<Journal> open) => _open = open;

    public static TheoryData<string> Names =>
        [
            .. typeof(JournalContract)
                .GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
                .Select(clause => clause.Name),
        ];

    public void Results_are_a_set_that_is_read_in_the_order_asked_for()
    {
        using (Journal writer = _open())
        {
            writer.Store([Result("b", 1), Result("a'; DROP TABLE results; --", 2), Result("b", 3)]);
            writer.Store([Result("b", 4)]);
        }

        using Journal journal = _open();
        Assert.Equal(
            [2, 1],
            journal.Read("r", ["a'; DROP TABLE results; --", "absent", "b"]).Select(result => result.Bytes[0])
        );
        Assert.Empty(journal.Units("another run"));
    }

    public void Admitting_a_run_again_forgets_its_failures_and_keeps_its_results()
    {
        using Journal journal = _open();
        journal.Store([Result("good", 1), Result("bad") with { Failure = "boom" }]);
        Assert.Equal("boom", journal.Units("r")["bad"]);
        List<string> plan = ["absent", "bad", "good"];
        StoredUnits stored = journal.Units("r", plan.IndexOf);
        Assert.Equal((2, 1), (stored.Count, stored.Failed));
        Assert.Equal([2], journal.Units("r", plan.IndexOf, countFailed: false).Indices());

        journal.Admit(Run("r"), [7]);

        Assert.Equal(["good"], journal.Units("r").Keys);
        Assert.Equal([7], journal.Study("r"));
    }

    public void A_copy_of_results_lacks_the_failed_units_and_can_be_made_twice()
    {
        using Journal journal = _open();
        journal.Store([Result("good", 1), Result("bad") with { Failure = "boom" }]);

        journal.CopyResults("r", "copy");
        journal.CopyResults("r", "copy");

        Assert.Equal([1], Assert.Single(journal.Read("copy", ["good", "bad"])).Bytes);
        Assert.Equal(2, journal.Units("r").Count);
    }

    public void Runs_keep_their_order_and_state_and_a_deleted_one_leaves_nothing()
    {
        using (Journal writer = _open())
        {
            Array.ForEach(["z", "r", "a", "z"], id => writer.Admit(Run(id), [7]));
            writer.Store([Result("a", 1)]);
            writer.Update(new RunStatus("a", "", RunState.Cancelled, 2, 2, 1, 0));
            writer.Delete("r");
        }

        using Journal journal = _open();
        Assert.Equal([Run("z"), Run("a") with { State = RunState.Cancelled, Done = 2, Failed = 1 }], journal.Runs());
        Assert.Empty(journal.Units("r"));
        Assert.Null(journal.Study("r"));
    }

    public void A_variant_reads_its_runs_results_and_they_are_deleted_in_batches()
    {
        const string Results = "0123456789abcdef";
        string variant = RunIds.Variant(Results, "level 99");
        var details = new RunDetails("ar, lasso", DateTimeOffset.UnixEpoch.AddDays(1), null);
        using Journal journal = _open();
        Assert.Empty(journal.Details());
        journal.Admit(Run(Results), [7]);
        journal.Admit(Run(variant), [8], details);
        journal.Store([.. ToyStudy.Names(5).Select(name => new UnitResult(new UnitId(Results, name), [1], null))]);

        journal.Delete(Results);

        Assert.Equal(details, journal.Details()[variant]);
        Assert.Equal([3, 2, 0], Enumerable.Range(0, 3).Select(_ => journal.DeleteResults(variant, 3)).ToList());
        journal.Delete(variant);
        Assert.Equal((0, false), (journal.Details().Count, journal.Shrink()));
    }

    public void Any_bytes_and_any_text_can_be_stored()
    {
        byte[] large = [.. Enumerable.Range(0, 3_000_000).Select(i => (byte)i)];
        using Journal journal = _open();
        journal.Admit(Run("r") with { Title = "Índice\0" }, large);
        journal.Store([Result("large", large), Result("empty") with { Failure = "a\0b" }]);

        Assert.Equal(("Índice?", "a?b"), (journal.Runs()[0].Title, journal.Units("r")["empty"]));
        Assert.Equal([large, []], journal.Read("r", ["large", "empty"]).Select(result => result.Bytes));
    }

    public void A_block_is_kept_once_until_the_last_run_that_claims_it_lets_go()
    {
        using Journal journal = _open();
        Assert.Equal([0, 2], journal.MissingBlocks(["a", "a", "b"]));
        Assert.Equal(0, journal.ReleaseBlocks("r", 1));
        foreach (string hash in new[] { "a", "b", "c", "a" })
            journal.StoreBlock(hash, [(byte)hash[0], 0], DateTimeOffset.UnixEpoch);
        journal.Admit(Run("r"), [7], blocks: ["a", "b", "b", "c"]);
        journal.Admit(Run("r"), [7], blocks: ["a", "b", "b", "c"]);
        journal.Admit(Run("s"), [7], blocks: ["b"]);

        Assert.Equal([3], journal.MissingBlocks(["a", "b", "c", "no\0hash"]));
        Assert.Equal([2, 1, 0], Enumerable.Range(0, 3).Select(_ => journal.ReleaseBlocks("r", 2)).ToList());
        Assert.Equal([0, 2], journal.MissingBlocks(["a", "b", "c"]));
        Assert.Equal([(byte)'b', 0], journal.Block("b"));
        journal.ReleaseBlocks("s", 2);
        Assert.Null(journal.Block("b"));
    }

    public void Blocks_are_swept_only_if_they_are_old_and_no_run_claims_them()
    {
        DateTimeOffset then = DateTimeOffset.UnixEpoch;
        using Journal journal = _open();
        Assert.Equal(0, journal.DeleteUnclaimedBlocks(then, 10));
        journal.StoreBlock("claimed", [1], then);
        journal.StoreBlock("old", [1], then);
        journal.StoreBlock("recent", [1], then.AddDays(2));
        journal.Admit(Run("r"), [7], blocks: ["claimed"]);

        Assert.Equal(1, journal.DeleteUnclaimedBlocks(then.AddDays(1), 10));

        Assert.Equal([1], journal.MissingBlocks(["claimed", "old", "recent"]));
    }

    internal static UnitResult Result(string unit, params byte[] bytes) => new(new UnitId("r", unit), bytes, null);

    internal static RunRecord Run(string id) => new(id, "Toy", 1, RunState.Running, 2, 1, 0);

    internal static void Check(string clause, Func<Journal> open) =>
        typeof(JournalContract).GetMethod(clause).CreateDelegate<Action>(new JournalContract(open))();
}
