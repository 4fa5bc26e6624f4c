using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations;

/// <summary>Runs a Monte Carlo experiment in this process, with the same numbers as <c>armar simulate</c>.</summary>
public static class Simulation
{
    /// <summary>The names of the studies that ship with Armar.</summary>
    public static IReadOnlyList<string> BuiltIn => [.. BuiltInStudies.Names];

    /// <summary>Runs every replication of every scenario.</summary>
    /// <exception cref="InputException">The study cannot be found or used.</exception>
    public static SimulationResult Run(SimulationOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        SettingTable settings = FormerDefaults.Apply(
            options.ToSettings(),
            SimulationKeys.All,
            options.Execution.Folder
        );
        var study = new SimulationStudy(settings, options.OwnMethods, options.Generator);
        (_, RunOutcome outcome) = InProcess.Run(
            study,
            options.Execution,
            stored => SimulationStudy.Open(stored.Reopen(SimulationKeys.All)),
            cancellation
        );
        return new SimulationResult(outcome);
    }

    /// <summary>Runs one replication of each scenario, counting from one, and saves its data and results.</summary>
    /// <exception cref="InputException">The study cannot be used, or other files have the same names.</exception>
    public static void Replay(SimulationOptions options, int replication, string folder)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(replication);
        var study = new SimulationStudy(options.ToSettings(), options.OwnMethods, options.Generator);
        try
        {
            new Replay(study.Design, replication).Save(folder);
        }
        finally
        {
            study.Code?.Stop();
        }
    }
}
