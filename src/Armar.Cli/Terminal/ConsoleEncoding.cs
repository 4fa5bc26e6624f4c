using System.Text;

namespace Armar.Cli.Terminal;

/// <summary>Windows would write text in the console's code page, which lacks most letters of series' names.</summary>
internal static class ConsoleEncoding
{
    /// <summary>A console gets UTF-16, which leaves its code page alone, and a file or a pipe gets UTF-8.</summary>
    public static void UseUnicode()
    {
        if (!OperatingSystem.IsWindows())
            return;
        Console.OutputEncoding = Encoding.Unicode;
        if (Console.IsOutputRedirected)
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true });
        if (Console.IsErrorRedirected)
            Console.SetError(new StreamWriter(Console.OpenStandardError()) { AutoFlush = true });
    }
}
