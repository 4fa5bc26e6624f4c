namespace Armar.Studies.Runs.Journals;

internal readonly record struct UnitId(string Run, string Name);
