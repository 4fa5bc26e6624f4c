using Armar.Studies.Core;

namespace Armar.Studies.Runs;

/// <summary>The scripts and programs that a study's units run.</summary>
internal interface IUserCode
{
    /// <summary>It counts only from the command line or a C# program, or else a file could allow itself.</summary>
    static SettingKey<bool> Allow { get; } =
        Key.Switch(
            "allow-code",
            "Run the Python, R or other code that the study file names. It can do all that you can"
        );

    /// <summary>Is given each line that the code prints, on any thread.</summary>
    Action<string>? Echo { get; set; }

    /// <summary>The names of the methods that run it.</summary>
    IReadOnlyList<string> Methods { get; }

    /// <summary>The kinds of method whose code could change with no change to the study's fingerprint.</summary>
    IReadOnlyList<string> Untracked { get; }

    /// <summary>What the code has loaded in this process, beyond what the study records.</summary>
    LateCode Late { get; }

    /// <summary>Loads the code, to know that it can run here in the versions that the study records.</summary>
    /// <exception cref="InputException">It cannot.</exception>
    void Check();

    /// <summary>From now on, the methods at these places in <see cref="Methods"/> fail without being run.</summary>
    void GiveUp(IEnumerable<int> methods);

    /// <summary>Ends the interpreters that are idle. A later unit starts another.</summary>
    void Stop();
}
