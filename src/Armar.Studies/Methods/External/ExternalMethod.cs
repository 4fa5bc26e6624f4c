using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods.External.Processes;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.External;

/// <summary>One method, or one member of a grid, that an interpreter computes. Its faults are failed fits.</summary>
internal sealed class ExternalMethod(MethodSettings settings, InterpreterPool pool, LateCode late)
{
    /// <summary>Importing large packages from a cold disk must not count against a short time limit.</summary>
    private static readonly TimeSpan LeastLoadingTime = TimeSpan.FromMinutes(2);

    public TimeSpan TimeLimit { get; } = TimeSpan.FromSeconds(settings.Get(ExternalKeys.TimeLimit));

    public JsonObject Arguments { get; set; } = [];

    public int Number { get; private set; }

    /// <summary>In a simulation of the user's own, "generator" or "estimator". Null if it forecasts.</summary>
    public string? Role { get; set; }

    public string Name { get; private set; } = "";

    public bool IsStopped { get; set; }

    public Regressors Regressors { get; } = new(InputKeys.Read(settings), settings.Get(MethodKeys.YLags));

    public StoredCode Code
    {
        get => field ?? throw new InvalidOperationException("The study has not recorded this method's code.");
        private set;
    }

    /// <summary>Called once it is known that the method runs. Its number tells it from the study's others.</summary>
    public void Bind(int number, string name, StoredCode code)
    {
        Number = number;
        Name = name;
        Arguments = ExternalKeys.Arguments(settings, code.Reference.Language);
        Code = code;
    }

    /// <exception cref="InputException">It cannot be loaded, or not in the study's versions.</exception>
    public void Check()
    {
        Interpreter interpreter = pool.Rent(Code);
        try
        {
            LoadInto(interpreter);
        }
        finally
        {
            pool.Return(interpreter);
        }
    }

    /// <summary>
    /// A failure to load fails the unit and not the fit, as it is this machine's and a journal must not keep it.
    /// </summary>
    public MethodForecast[] ForecastAll(IReadOnlyList<ForecastProblem> problems)
    {
        ForecastProblem[] all = [.. problems];
        var forecasts = new List<MethodForecast>(all.Length);
        while (forecasts.Count < all.Length && !IsStopped)
        {
            forecasts.AddRange(ForecastBatch(all.AsMemory(forecasts.Count), pool.Rent(Code)));

            // Earlier forecasts or another process may be to blame for a passing failure, so it gets a second try.
            if (IsPassing(forecasts[^1]))
                forecasts[^1] = ForecastBatch(all.AsMemory(forecasts.Count - 1, 1), pool.Start(Code))[0];
        }

        return [.. forecasts, .. Enumerable.Repeat(MethodForecast.Failed(Fit.Stopped), all.Length - forecasts.Count)];
    }

    private bool IsPassing(MethodForecast forecast) => new Fit(Name, forecast.Failure ?? "").IsPassing;

    /// <summary>Answers the first problem, and the next ones up to the end of a batch or a passing failure.</summary>
    private List<MethodForecast> ForecastBatch(ReadOnlyMemory<ForecastProblem> problems, Interpreter interpreter)
    {
        try
        {
            LoadInto(interpreter);
            int sent = interpreter.Send(Number, problems.Span, Regressors);
            var forecasts = new List<MethodForecast>(sent);
            do
            {
                forecasts.Add(Receive(interpreter));
            } while (forecasts.Count < sent && !IsPassing(forecasts[^1]));

            // Whatever it lacks, such as memory, it would lack for the next fit too.
            if (IsPassing(forecasts[^1]))
                interpreter.Dispose();
            return forecasts;
        }
        finally
        {
            pool.Return(interpreter);
        }
    }

    private MethodForecast Receive(Interpreter interpreter)
    {
        try
        {
            MethodForecast forecast = interpreter.Receive(TimeLimit);
            NoteLateCode(interpreter);
            return forecast;
        }
        catch (Exception error) when (error is TimeoutException or ProcessEndedException)
        {
            return MethodForecast.Failed($"the method{Fault(error, TimeLimit, interpreter)}");
        }
    }

    /// <summary>Why a process gave no answer, in words that follow "the method".</summary>
    public static string Fault(Exception error, TimeSpan limit, Interpreter interpreter) =>
        error is ProcessEndedException ended
            ? FailureText.Join($"'s process {ended.Message}", interpreter.Tidy(ended.LastWords))
            : string.Create(
                CultureInfo.InvariantCulture,
                $" passed its {ExternalKeys.TimeLimit.Name} of {limit.TotalSeconds} s"
            );

    public void LoadInto(Interpreter interpreter)
    {
        if (interpreter.HasLoaded(Number))
            return;

        SortedDictionary<string, string> versions = Load(interpreter);
        Code.Versions ??= versions;
        if (Code.Differences(versions) is [_, ..] differences)
            throw Mixture(interpreter, string.Join("; ", differences));
    }

    /// <summary>
    /// A version that the study records is listed as late only if its file was edited during the run.
    /// </summary>
    public void NoteLateCode(Interpreter interpreter)
    {
        if (interpreter.LoadedLate.Count == 0)
            return;

        LateVersion[] versions =
        [
            .. interpreter.LoadedLate.Select(pair => new LateVersion
            {
                Kind = Code.Reference.Text,
                Name = pair.Key,
                Version = pair.Value,
            }),
        ];
        if (Array.Find(versions, one => Code.Versions!.ContainsKey(one.Name)) is { } edited)
            throw Mixture(interpreter, $"{edited.Name} has changed since the run began");
        if (late.Add(versions) is { } difference)
            throw Mixture(interpreter, difference);
    }

    private InputException Mixture(Interpreter interpreter, string difference)
    {
        interpreter.Dispose();
        return new InputException(
            $"{Name} cannot run here, as a run never mixes versions: {difference}. "
                + "Install the study's versions, or start the study where these are installed."
        );
    }

    private SortedDictionary<string, string> Load(Interpreter interpreter)
    {
        TimeSpan limit = TimeLimit > LeastLoadingTime ? TimeLimit : LeastLoadingTime;
        string problem;
        try
        {
            return interpreter.Load(Number, Code, Arguments, ExternalKeys.Withheld(settings), Role, limit);
        }
        catch (FormatException refusal)
        {
            problem = refusal.Message;
        }
        catch (TimeoutException)
        {
            problem = $"it had not answered after {Figures.Fixed(limit.TotalSeconds, 0)} s.";
        }
        catch (ProcessEndedException ended)
        {
            problem = $"its process {ended.Message}. {ended.LastWords}";
        }

        string oneLine = interpreter.Tidy(problem).ReplaceLineEndings(" ");
        throw new InputException($"{Name} cannot be loaded by {interpreter.Program}: {oneLine}");
    }
}
