using Armar.Studies.Catalog;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Tests.Simulations;

public class SimulationDesignTests
{
    public static TheoryData<string> BuiltIn => [.. BuiltInStudies.Names];

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_built_in_study_is_the_same_after_a_journey_through_its_stored_form(string name)
    {
        var study = new SimulationStudy(BuiltInStudies.Settings(name));

        Assert.Equal(study.Definition.ToBytes(), StudyKinds.Open(study.Definition.ToBytes()).Definition.ToBytes());
    }

    [Theory]
    [InlineData("phi = 0.5", "phi = [0.5, 1]", "[1] is not stationary (at n=6 t=40 snr=1 factor=0 phi=1)")]
    [InlineData("snr = [1, 10]", "snr = []", "'snr': the list is empty")]
    [InlineData("snr = [1, 10]", "snr = 0", "'0' is not a positive number")]
    [InlineData("snr = [1, 10]", "snrr = 1", "nothing uses 'snrr'")]
    [InlineData("n = 6", "", "it needs n")]
    [InlineData("n = 6", "n = 1", "there are 2, but n is 1")]
    [InlineData("n = 6", "n = 6\nfactor = 1", "describes none")]
    [InlineData("n = 6", "n = 6\nvalue = 1", "not that of an output column")]
    [InlineData("t = 40", "t = 8", "Use a t of at least 11")]
    [InlineData("n = 6\nt = 40", "n = 20000\nt = 90000", "over the limit")]
    [InlineData("[\"phi\"]", "[\"ph\"]", "no variable 'ph'. Did you mean 'phi'?")]
    [InlineData("[\"phi\"]", "[\"phi ^ 2\"]", "neither a number nor a formula")]
    [InlineData("[\"phi\"]", "[\"phi / 0\"]", "too large, or undefined")]
    [InlineData("ar =", "arr =", "number 1, 'arr': there is no such key. Did you mean 'ar'?")]
    [InlineData("ar =", "count = 4\nar =", "2 short of n")]
    [InlineData("[1, -1]", "[0]", "with no signal")]
    [InlineData("[grid]", "[shocks]\ndistribution = \"t\"\n[grid]", "needs its degrees of freedom")]
    [InlineData("[grid]", "[shocks]\ncorrelation = 1\n[grid]", "must be between -1 and 1")]
    [InlineData("[grid]", "[errors]\nar = [0.6, 0.6]\n[grid]", "is not stationary")]
    [InlineData("[grid]", "errors = 3\n[grid]", "a table is expected")]
    [InlineData("[grid]", "methods = [\"armar-laso\"]\n[grid]", "Did you mean 'armar-lasso'?")]
    [InlineData("[grid]", "methods = [\"best:ar+lasso\"]\n[grid]", "a simulation has no combinations")]
    [InlineData("[grid]", "[method.mine]\ny-lags = 1\n[grid]", "'use': 'mine' is no kind of method, so add a line")]
    public void A_study_that_cannot_run_is_refused_before_any_work(string part, string replacement, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Simulated.Study(Simulated.Small.Replace(part, replacement))).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("0.8 - 0.4 * x", 0.8 - (0.4 * 3))]
    [InlineData("-x", -3.0)]
    [InlineData("1e-1+x/2*-4", 0.1 - 6)]
    [InlineData("2 x", null)]
    [InlineData("* x", null)]
    [InlineData("x +", null)]
    [InlineData("(x)", null)]
    [InlineData("", null)]
    public void Formulas_multiply_before_they_add(string formula, double? value) =>
        Assert.Equal(value, Formula.Evaluate(formula, _ => 3));

    [Fact]
    public void A_mangled_study_is_run_or_refused_and_never_crashes()
    {
        string[] scraps =
        [
            "[",
            "]",
            "\"",
            "=",
            "-",
            "1e400",
            "nan",
            "0",
            "true",
            "{}",
            "[[]]",
            "\n",
            ".",
            "x",
            "[grid]",
            "99999999999",
        ];
        string text = BuiltInStudies.Text("paper-general-arma");
        Draws.ForAll(300, draws =>
        {
            int at = draws.Between(0, text.Length - 4);
            Exception error = Record.Exception(() =>
                Simulated.Study(
                    text[..at] + scraps[draws.Between(0, scraps.Length - 1)] + text[(at + draws.Between(0, 4))..]
                )
            );
            Assert.True(error is null or InputException, $"{error}");
        });
    }
}
