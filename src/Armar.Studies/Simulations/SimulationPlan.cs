using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations;

/// <summary>Consecutive replications of one scenario. They count from one.</summary>
internal readonly record struct ReplicationBlock(int Scenario, int First, int Size);

/// <summary>
/// A simulation's units: blocks of each scenario's replications. Blocks are always whole, and the fold ignores any
/// surplus, so a longer run shares every unit of a shorter one.
/// </summary>
internal sealed class SimulationPlan : UnitPlan
{
    /// <summary>About a tenth of a second's fitting.</summary>
    private const int CellsPerUnit = 250_000;

    private const int MostUnits = 10_000_000;
    private const string Separator = " #";

    private static readonly int[] BlockSizes = [500, 250, 100, 50, 25, 10, 5, 2, 1];

    private readonly SimulationDesign _design;
    private readonly Dictionary<string, int> _scenariosByLabel = [];

    /// <summary>The index of each scenario's first unit, and then the number of units.</summary>
    private readonly int[] _starts;

    /// <exception cref="InputException">There are too many units.</exception>
    public SimulationPlan(SimulationDesign design, SettingTable settings)
    {
        _design = design;
        _starts = new int[design.Processes.Length + 1];
        foreach ((int index, Scenario scenario) in design.Grid.Scenarios.Index())
        {
            _scenariosByLabel[scenario.Label] = index;
            int blocks = ((design.Counts[index] - 1) / BlockSize(index)) + 1;
            _starts[index + 1] = _starts[index] + blocks;
            if (_starts[index + 1] > MostUnits)
            {
                throw settings.Error(
                    SimulationKeys.Replications,
                    $"that makes more than {MostUnits:N0} units of work. "
                        + "Use fewer, or split the grid among runs with --set."
                );
            }
        }
    }

    public override int Count => _starts[^1];

    public override string this[int index]
    {
        get
        {
            (int scenario, int first, int size) = Block(index);
            return $"{_design.Grid.Scenarios[scenario].Label}{Separator}{first}-{first + size - 1}";
        }
    }

    public ReplicationBlock Block(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
        int found = Array.BinarySearch(_starts, index);
        int scenario = found >= 0 ? found : ~found - 1;
        int size = BlockSize(scenario);
        return new ReplicationBlock(scenario, ((index - _starts[scenario]) * size) + 1, size);
    }

    /// <summary>
    /// The block that a name stands for, even beyond this plan's replications; null if it stands for none.
    /// </summary>
    public ReplicationBlock? Parse(string unit)
    {
        if (
            unit.Split(Separator) is not [var label, var range]
            || !_scenariosByLabel.TryGetValue(label, out int scenario)
        )
        {
            return null;
        }
        bool isNumber = int.TryParse(
            range.Split('-')[0],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int first
        );
        return isNumber && first > 0 ? new ReplicationBlock(scenario, first, BlockSize(scenario)) : null;
    }

    public override int IndexOf(string unit)
    {
        if (Parse(unit) is not var (scenario, first, size) || first > _design.Counts[scenario])
            return -1;
        int index = _starts[scenario] + ((first - 1) / size);
        return this[index] == unit ? index : -1;
    }

    private int BlockSize(int scenario)
    {
        if (_design.BlockSize is { } chosen)
            return chosen;
        long cells = (long)_design.Processes[scenario]!.Predictors * _design.Grid.Scenarios[scenario].Periods;
        return BlockSizes.FirstOrDefault(size => size * cells <= CellsPerUnit, 1);
    }
}
