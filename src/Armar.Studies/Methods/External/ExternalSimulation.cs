using System.Buffers.Binary;
using System.Text.Json.Nodes;
using Armar.Numerics.Processes;
using Armar.Studies.Methods.External.Processes;

namespace Armar.Studies.Methods.External;

/// <summary>A user's generator and estimators. They share one interpreter, so the data need not leave it.</summary>
internal sealed class ExternalSimulation(ExternalMethod generator, ExternalMethod[] estimators, InterpreterPool pool)
    : ISimulationCode
{
    private const int WordsPerSeed = 6;

    /// <summary>
    /// A host answers with the replications that it has done once any of these is passed. So the time limit applies
    /// to one replication, and a crash loses little.
    /// </summary>
    private const double SecondsPerReply = 0.5;
    private const int NamesPerReply = 20_000;
    private const int ValuesPerReply = 1_000_000;

    public string Name => generator.Name;

    public ExternalMethod Generator => generator;

    public IReadOnlyList<ExternalMethod> Estimators => estimators;

    /// <summary>The start of a stream: a replication's generator's, or with a name, that method's own.</summary>
    public static int[] Seed(string randomKey, string? method = null)
    {
        ReadOnlySpan<byte> hash = Sha256.Of(method is null ? randomKey : $"{randomKey}|{method}");
        int[] words = new int[WordsPerSeed];
        for (int k = 0; k < words.Length; k++)
            words[k] = BinaryPrimitives.ReadInt32LittleEndian(hash[(sizeof(int) * k)..]) & int.MaxValue;
        return words;
    }

    /// <exception cref="InputException">Some function cannot be loaded, or not in the study's versions.</exception>
    public void Check()
    {
        Interpreter interpreter = pool.Rent(generator.Code);
        try
        {
            LoadInto(interpreter);
        }
        finally
        {
            pool.Return(interpreter);
        }
    }

    /// <summary>A replication for each key. A crash or a time-out fails only the call in which it came.</summary>
    public IEnumerable<Drawn> Run(JsonObject variables, string[] randomKeys, bool wantsFrame)
    {
        ExternalMethod[] running = Array.FindAll(estimators, estimator => !estimator.IsStopped);
        bool seeksFault = false;
        for (int done = 0; done < randomKeys.Length; )
        {
            string[] keys = seeksFault ? [randomKeys[done]] : randomKeys[done..];
            Drawn[] some = Ask(variables, keys, running, wantsFrame, out _);
            if (some.Length == 0)
            {
                some = seeksFault ? [RunApart(variables, keys[0], running, wantsFrame)] : [];
                seeksFault = !seeksFault;
            }

            done += some.Length;
            foreach (Drawn drawn in some)
                yield return drawn;
        }
    }

    /// <summary>The generator alone, and then with each estimator in turn. It draws the same data each time.</summary>
    private Drawn RunApart(JsonObject variables, string randomKey, ExternalMethod[] running, bool wantsFrame)
    {
        if (Ask(variables, [randomKey], [], wantsFrame, out string fault) is not [var drawn])
            return new Drawn(Returned.Failed($"the generator{fault}"), null, []);
        foreach (ExternalMethod estimator in running)
        {
            drawn.Estimates[estimator.Name] = Ask(variables, [randomKey], [estimator], false, out fault) is [var alone]
                ? alone.Of(estimator.Name)
                : Returned.Failed($"the method{fault}");
        }

        return drawn;
    }

    /// <summary>The first replications. None if the process ended or ran out of time, as the fault then says.</summary>
    private Drawn[] Ask(JsonObject variables, string[] keys, ExternalMethod[] asked, bool wantsFrame, out string fault)
    {
        var header = new JsonObject
        {
            ["type"] = "simulate",
            ["method"] = generator.Number,
            ["estimators"] = new JsonArray([.. asked.Select(estimator => (JsonNode)estimator.Number)]),
            ["variables"] = variables.DeepClone(),
            ["frame"] = wantsFrame,
            ["seconds"] = SecondsPerReply,
            ["names"] = NamesPerReply,
            ["values"] = ValuesPerReply,
        };
        TimeSpan limit = TimeLimit(asked);
        Interpreter interpreter = pool.Rent(generator.Code);
        try
        {
            LoadInto(interpreter);
            TimeSpan earlierOnes = TimeSpan.FromSeconds(keys.Length > 1 ? SecondsPerReply : 0);
            Returned[] outcomes = interpreter.Simulate(new Request(header, Seeds(keys, asked)), limit + earlierOnes);
            generator.NoteLateCode(interpreter);
            fault = "";
            int ofGenerator = wantsFrame ? 2 : 1;
            return [.. outcomes.Chunk(ofGenerator + asked.Length).Select(own => Replication(own, ofGenerator, asked))];
        }
        catch (Exception error) when (error is TimeoutException or ProcessEndedException)
        {
            fault = ExternalMethod.Fault(error, limit, interpreter);
            return [];
        }
        finally
        {
            pool.Return(interpreter);
        }
    }

    private static Drawn Replication(Returned[] outcomes, int ofGenerator, ExternalMethod[] asked)
    {
        var estimates = new Dictionary<string, Returned>(asked.Length);
        for (int k = 0; k < asked.Length; k++)
            estimates[asked[k].Name] = outcomes[ofGenerator + k].By("the method");
        return new Drawn(outcomes[0].By("the generator"), ofGenerator > 1 ? outcomes[1] : null, estimates);
    }

    private static double[] Seeds(string[] keys, ExternalMethod[] asked)
    {
        List<double> words = [];
        foreach (string key in keys)
        {
            for (int k = -1; k < asked.Length; k++)
                Array.ForEach(Seed(key, k < 0 ? null : asked[k].Name), word => words.Add(word));
        }

        return [.. words];
    }

    /// <summary>The generator has no limit of its own to set, so alone it has the longest of any.</summary>
    private TimeSpan TimeLimit(ExternalMethod[] asked) =>
        asked.Length == 0
            ? estimators.Select(estimator => estimator.TimeLimit).DefaultIfEmpty(generator.TimeLimit).Max()
            : TimeSpan.FromSeconds(
                Math.Min(asked.Sum(estimator => estimator.TimeLimit.TotalSeconds), ExternalKeys.MostSeconds)
            );

    /// <summary>
    /// Each function's versions include those of the ones before it, so the members of a grid load side by side.
    /// </summary>
    private void LoadInto(Interpreter interpreter)
    {
        generator.LoadInto(interpreter);
        foreach (ExternalMethod estimator in estimators.GroupBy(one => one.Code.Reference).SelectMany(alike => alike))
            estimator.LoadInto(interpreter);
    }
}
