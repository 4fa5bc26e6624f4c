namespace Armar.Studies.Methods.External;

/// <summary>
/// A study's interpreters. It starts one only when all are in use, so no thread has more than one of a kind.
/// </summary>
internal sealed class InterpreterPool
{
    /// <summary>A worker keeps a study long after its last unit, and an interpreter takes much memory.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(1);

    private readonly List<Idle> _idle = [];
    private readonly Lock _lock = new();
    private bool _isSweeping;

    public Action<string>? Echo { get; set; }

    /// <summary>The one that this thread used last, if it is free, as it has this thread's windows.</summary>
    /// <exception cref="InputException">The program cannot be found.</exception>
    public Interpreter Rent(StoredCode code)
    {
        lock (_lock)
        {
            bool Fits(Idle idle) => idle.Interpreter.Group == code.Group && idle.Interpreter.IsReady;
            Idle? chosen = _idle.FindLast(idle => idle.Thread == Environment.CurrentManagedThreadId && Fits(idle))
                ?? _idle.Find(Fits);
            if (chosen is not null)
            {
                _idle.Remove(chosen);
                return chosen.Interpreter;
            }
        }

        return Start(code);
    }

    public Interpreter Start(StoredCode code) => new(code, line => Echo?.Invoke(line));

    public void Return(Interpreter interpreter)
    {
        if (!interpreter.IsReady)
        {
            interpreter.Dispose();
            return;
        }

        lock (_lock)
        {
            _idle.Add(new Idle(interpreter, Environment.CurrentManagedThreadId, Environment.TickCount64));
            if (!_isSweeping)
                _ = SweepAsync();
        }
    }

    public void Stop() => Stop(TimeSpan.Zero);

    private void Stop(TimeSpan idleFor)
    {
        List<Idle> stale;
        lock (_lock)
        {
            stale = _idle.FindAll(idle => Environment.TickCount64 - idle.Since >= idleFor.TotalMilliseconds);
            _idle.RemoveAll(stale.Contains);
        }

        // They wind down side by side.
        stale.ForEach(idle => idle.Interpreter.AskToEnd());
        stale.ForEach(idle => idle.Interpreter.Dispose());
    }

    private async Task SweepAsync()
    {
        _isSweeping = true;
        bool hasIdle = true;
        while (hasIdle)
        {
            await Task.Delay(LongestIdle).ConfigureAwait(false);
            Stop(LongestIdle);
            lock (_lock)
                _isSweeping = hasIdle = _idle.Count > 0;
        }
    }

    private sealed record Idle(Interpreter Interpreter, int Thread, long Since);
}
