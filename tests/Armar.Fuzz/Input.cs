using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Fuzz;

/// <summary>A file, and the flags that it is read with, such as <c>--table 2 --dash zero</c>.</summary>
internal sealed record Input(byte[] Bytes, string Flags)
{
    public ReadOptions Options()
    {
        var given = new JsonObject();
        foreach (string flag in Flags.Split(" --", StringSplitOptions.RemoveEmptyEntries))
            given[flag.Split(' ')[0]] = flag.Split(' ')[1];
        return DataKeys.Options(new SettingTable(given));
    }
}
