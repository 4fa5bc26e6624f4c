using Armar.Studies.Backtests;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods.External;

public class CodeReferenceTests
{
    [Theory]
    [InlineData("python:model.py:forecast", "model.py", null, "forecast", null)]
    [InlineData("Python: my models/a b.PY : f", "my models/a b.PY", null, "f", null)]
    [InlineData(@"python:C:\Files (x86)\m.py:f", @"C:\Files (x86)\m.py", null, "f", null)]
    [InlineData("r:d:/m.R:f", "d:/m.R", null, "f", null)]
    [InlineData("r:'a:b, c.r':f", "a:b, c.r", null, "f", null)]
    [InlineData("python:sklearn.svm:SVR", null, "sklearn.svm", "SVR", null)]
    [InlineData("r:mine:f", null, "mine", "f", null)]
    [InlineData("program:./model", null, null, null, "./model")]
    [InlineData(@"program:C:\julia.exe:D:\m.jl", @"D:\m.jl", null, null, @"C:\julia.exe")]
    [InlineData("program:julia:\"m (old).jl\"", "m (old).jl", null, null, "julia")]
    public void A_reference_keeps_spaces_brackets_and_drive_letters(
        string text,
        string? script,
        string? module,
        string? name,
        string? command
    )
    {
        var code = CodeReference.Parse(text);

        Assert.Equal((script, module, name, command), (code.Script, code.Module, code.Name, code.Command));
        Assert.Equal(-1, SpecText.StartOfKeys(text));
        Assert.Equal(text.Length, SpecText.StartOfKeys($"{text}(a='b:(c')"));
    }

    [Theory]
    [InlineData("python:model.py", "should be python:FILE.py:FUNCTION")]
    [InlineData("python:model.py:", "should be python:FILE.py:FUNCTION")]
    [InlineData("r:a:b:c", "should be r:FILE.R:FUNCTION")]
    [InlineData("program:", "should be program:COMMAND")]
    [InlineData("python:absent.py:f", "there is no file absent.py")]
    [InlineData("program:no-such-program", "needs no-such-program")]
    [InlineData("python:m.py:f(time-limit=0)", "'0' is not a number of seconds")]
    public void A_faulty_spec_is_refused_with_its_cause(string spec, string expected)
    {
        var options = new BacktestOptions { Targets = ["CPIAUCSL"], Methods = [spec] };

        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => Backtest.Run(Samples.Example, options)).Message,
            StringComparison.Ordinal
        );
    }
}
