using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods.External.Processes;

namespace Armar.Studies.Methods.External;

/// <summary>Armar's side of the protocol, with one process. It serves one thread at a time.</summary>
internal sealed partial class Interpreter : IDisposable
{
    private const int ProtocolVersion = 1;

    /// <summary>
    /// How many windows a process holds. The methods of a grid take turns with theirs at each horizon.
    /// </summary>
    private const int Slots = 32;

    /// <summary>A batch ends at this many fits, or once it has this many bytes.</summary>
    private const int BatchFits = 256;
    private const int BatchBytes = 4 << 20;

    private readonly string _folder;
    private readonly ChildProcess _process;
    private readonly HashSet<int> _loaded = [];
    private readonly List<SentWindow> _windows = [];

    /// <summary>The window of each forecast that is yet to be received.</summary>
    private readonly Queue<SentWindow> _awaited = [];

    /// <summary>The protocol lets a user's program count on one request at a time.</summary>
    private readonly bool _takesBatches;

    /// <summary>The names that Armar gave to scripts, and the user's names for them.</summary>
    private readonly Dictionary<string, string> _scripts = [];

    private string? _origin;

    /// <summary>Each window is laid out here in its turn.</summary>
    private double[] _numbers = [];

    /// <exception cref="InputException">The program cannot be found or started.</exception>
    public Interpreter(StoredCode code, Action<string> echo)
    {
        Group = code.Group;
        Program = Launch.Program(code);
        _takesBatches = code.Reference.Language != Language.Program;
        _folder = Directory.CreateTempSubdirectory("armar-").FullName;
        string? script =
            code.Reference.Language == Language.Program
                ? WriteScript($"armar_script{PlainExtension().Match(code.Reference.Script ?? "").Value}", code)
                : WriteHost(code.Reference.Language);
        _process = new ChildProcess(Launch.Command(Program, script, _folder), _folder, echo);
    }

    public string Group { get; }

    public string Program { get; }

    public bool IsReady => _process.IsReady;

    /// <summary>The versions of what it has loaded beyond, or in place of, the code that the study records.</summary>
    public SortedDictionary<string, string> LoadedLate { get; private set; } = [];

    public bool HasLoaded(int method) => _loaded.Contains(method);

    /// <summary>Has the process make a method ready, and returns the versions that it runs with.</summary>
    /// <exception cref="FormatException">It could not, for the reason in the message.</exception>
    public SortedDictionary<string, string> Load(
        int method,
        StoredCode code,
        JsonObject arguments,
        string[] withheld,
        string? role,
        TimeSpan limit
    )
    {
        CodeReference reference = code.Reference;
        var request = new JsonObject
        {
            ["type"] = "load",
            ["protocol"] = ProtocolVersion,
            ["method"] = method,
            ["keys"] = arguments.DeepClone(),
        };
        if (reference.Language != Language.Program)
        {
            request["script"] = WriteScript($"armar_method_{method}{Launch.Extension(reference.Language)}", code);
            request["module"] = reference.Module;
            request["name"] = reference.Name;
            request["withheld"] = new JsonArray([.. withheld.Select(key => (JsonNode)key)]);
        }

        if (role is not null)
            request["role"] = role;

        _process.Ask(new Request(request, default));
        SortedDictionary<string, string> versions = Replies.Versions(_process.NextReply(limit));
        if (reference is { Language: Language.Program, Script: null })
        {
            using FileStream file = File.OpenRead(Program);
            versions["sha256"] = Convert.ToHexStringLower(Sha256.Of(file));
        }

        _loaded.Add(method);
        return versions;
    }

    /// <summary>Asks for the first problems' forecasts, as many as make a batch, and returns how many.</summary>
    public int Send(int method, ReadOnlySpan<ForecastProblem> problems, Regressors regressors)
    {
        int most = _takesBatches ? Math.Min(problems.Length, BatchFits) : 1;
        int sent = 0;
        bool hasMore;
        do
        {
            ForecastProblem problem = problems[sent++];
            int slot = Slot(problem, regressors);
            var request = new JsonObject
            {
                ["type"] = "forecast",
                ["method"] = method,
                ["window"] = slot,
                ["horizon"] = problem.Rate.Horizon,
                ["seed"] = Seed(problem.Label),
            };

            // A host reads a whole batch before it answers. R's looks for this field right after the type.
            hasMore = sent < most && _process.UnsentBytes < BatchBytes;
            if (hasMore)
                request.Insert(1, "more", true);
            _process.Ask(new Request(request, problem.Outcomes.AsMemory(problem.FirstRow)));
            _awaited.Enqueue(_windows[slot]);
        } while (hasMore);
        return sent;
    }

    /// <summary>The next forecast of those that were asked for.</summary>
    /// <exception cref="TimeoutException">The time ran out, and the process was ended.</exception>
    /// <exception cref="ProcessEndedException">The process ended by itself.</exception>
    public MethodForecast Receive(TimeSpan limit)
    {
        (MethodForecast forecast, LoadedLate) = Replies.Forecast(_process.NextReply(limit), _awaited.Dequeue(), Tidy);
        return forecast;
    }

    /// <summary>What each call returned, in as many of a request's replications as the process ran.</summary>
    /// <exception cref="TimeoutException">The time ran out, and the process was ended.</exception>
    /// <exception cref="ProcessEndedException">The process ended by itself.</exception>
    public Returned[] Simulate(Request request, TimeSpan limit)
    {
        _process.Ask(request);
        string numbers = Path.Combine(_folder, "armar_numbers");
        (Returned[] calls, LoadedLate) = Returned.Read(
            _process.NextReply(limit),
            () => File.ReadAllBytes(numbers),
            Tidy
        );
        return calls;
    }

    /// <summary>
    /// Takes out of a message what differs from one process to the next: temporary paths and addresses.
    /// </summary>
    public string Tidy(string text)
    {
        text = text.Replace(_folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
        foreach ((string written, string named) in _scripts)
            text = text.Replace(written, named, StringComparison.Ordinal);
        return Address().Replace(text, "0x...").ReplaceLineEndings("\n").Trim();
    }

    public void AskToEnd() => _process.CloseInput();

    public void Dispose() => _process.Dispose();

    /// <summary>It fits a signed 32-bit integer, as R needs.</summary>
    private static int Seed(ProblemLabel label) =>
        BinaryPrimitives.ReadInt32LittleEndian(Sha256.Of(label.RandomKey)) & int.MaxValue;

    [GeneratedRegex("0x[0-9a-fA-F]{8,}")]
    private static partial Regex Address();

    /// <summary>
    /// Some programs go by a script's extension. It is all that Armar takes from the user's name for it.
    /// </summary>
    [GeneratedRegex(@"\.[A-Za-z0-9]{1,8}\z")]
    private static partial Regex PlainExtension();

    /// <summary>Where the process holds the problem's window, which is sent if it does not.</summary>
    private int Slot(ForecastProblem problem, Regressors regressors)
    {
        int slot = _windows.FindIndex(window => window.Serves(problem, regressors));
        if (slot >= 0)
            return slot;

        // A simulation's replications have one origin, and differ in their random key alone.
        ProblemLabel label = problem.Label;
        string origin = label.Dates.Length == 0 ? label.RandomKey : $"{label.Target}|{label.Origin}";
        if (origin != _origin || _windows.Count == Slots)
            _windows.Clear();
        _origin = origin;

        var sent = new SentWindow(problem, regressors);
        if (_numbers.Length < sent.Size)
            _numbers = new double[sent.Size];
        _process.Tell(sent.Request(_windows.Count, _numbers));
        _windows.Add(sent);
        return _windows.Count - 1;
    }

    private string WriteHost(Language language)
    {
        foreach (string part in Launch.HostParts(language))
            Write(part, Embedded.Text(part));
        return Write($"armar_host{Launch.Extension(language)}", Launch.Host(language));
    }

    private string? WriteScript(string name, StoredCode code)
    {
        if (code.Script is null)
            return null;
        _scripts[name] = code.Reference.Script!;
        return Write(name, code.Script);
    }

    private string Write(string name, string text)
    {
        string path = Path.Combine(_folder, name);
        File.WriteAllBytes(path, Encoding.UTF8.GetBytes(text));
        return path;
    }
}
