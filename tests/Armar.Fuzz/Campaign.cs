using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Armar.Fuzz;

/// <summary>Mutates inputs for a given time, and keeps each that reaches a new branch to mutate it further.</summary>
internal sealed class Campaign
{
    private const int Branches = 1 << 16;

    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(20);

    private readonly byte[] _counts = GC.AllocateArray<byte>(Branches, pinned: true);

    /// <summary>For each branch, a bit for each order of magnitude that its count has had.</summary>
    private readonly byte[] _seen = new byte[Branches];

    private readonly Dictionary<Target, List<Input>> _kept = Target.All.ToDictionary(
        target => target,
        target => target.Seeds()
    );
    private readonly HashSet<string> _failures = [];
    private readonly string _folder;
    private Exception? _outOfMemory;
    private (Target Target, Input Input)? _current;

    private unsafe Campaign(string folder)
    {
        _folder = folder;
        SharpFuzz.Common.Trace.SharedMem = (byte*)Unsafe.AsPointer(ref _counts[0]);

        // The readers of binary formats would report this as a damaged file.
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
            _outOfMemory ??= thrown.Exception as OutOfMemoryException;
    }

    /// <summary>Returns how many different failures there were. The input of each is left in the folder.</summary>
    public static int Run(int seconds, int seed, string folder) =>
        new Campaign(folder).Run(TimeSpan.FromSeconds(seconds), new Random(seed));

    private int Run(TimeSpan duration, Random random)
    {
        using var watchdog = new Timer(_ => EndAfterHang());
        var clock = Stopwatch.StartNew();
        long trials = 0;
        for (; clock.Elapsed < duration; trials++)
        {
            Target target = Target.Pick(random);
            Input input = Mutator.Mutate(_kept[target], random);
            watchdog.Change(Hang, Timeout.InfiniteTimeSpan);
            if (Survives(target, input) && ReachedSomethingNew())
                _kept[target].Add(input);
        }

        Console.WriteLine(
            $"{trials:N0} inputs in {clock.Elapsed.TotalSeconds:F0} s reached {_seen.Count(bits => bits != 0):N0} "
                + "branches, "
                + $"with {_failures.Count} different failures."
        );
        return _failures.Count;
    }

    private bool Survives(Target target, Input input)
    {
        (_current, _outOfMemory) = ((target, input), null);
        Array.Clear(_counts);
        Exception? failure = target.Failure(input, _folder) ?? _outOfMemory;
        if (failure is null)
            return true;
        string? place = failure
            .StackTrace?.Split('\n')
            .FirstOrDefault(line => line.Contains(" Armar.", StringComparison.Ordinal));
        if (_failures.Add($"{failure.GetType()} {place}"))
            Report(failure.ToString());
        return false;
    }

    private bool ReachedSomethingNew()
    {
        bool isNew = false;
        for (int branch = 0; _counts.AsSpan(branch).IndexOfAnyExcept((byte)0) is >= 0 and int skipped; branch++)
        {
            branch += skipped;
            int magnitude = 1 << (BitOperations.Log2(_counts[branch]) / 2);
            isNew |= (_seen[branch] & magnitude) == 0;
            _seen[branch] |= (byte)magnitude;
        }

        return isNew;
    }

    private void EndAfterHang()
    {
        Report($"No answer in {Hang.TotalSeconds} seconds.");
        Environment.Exit(1);
    }

    private void Report(string failure)
    {
        (Target target, Input input) = _current!.Value;
        string path = Path.Combine(_folder, $"{target.Name}-{Guid.NewGuid():N}");
        File.WriteAllBytes(path, input.Bytes);
        Console.WriteLine($"{path} {input.Flags}\n{failure}\n");
    }
}
