using System.Reflection;

namespace Armar.Studies.Core;

/// <summary>Text files that are compiled into this assembly, or another.</summary>
internal static class Embedded
{
    public static bool Has(string name) => typeof(Embedded).Assembly.GetManifestResourceInfo(name) is not null;

    public static string Text(string name, Assembly? from = null)
    {
        using var reader = new StreamReader((from ?? typeof(Embedded).Assembly).GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
