using System.Buffers;
using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods.External.Processes;

/// <summary>
/// A process that is sent requests, and answers in lines that start with the request's tag. All else that it
/// prints is passed on, so no printing can be taken for an answer or fill a pipe.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    private const int LastLines = 12;
    private const int LongestLine = 1 << 22;
    private const int LongestLastLine = 500;

    private static readonly TimeSpan TimeToEnd = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly ProcessGuard _guard;
    private readonly Action<string> _echo;
    private readonly Thread _errorReader;
    private readonly BlockingCollection<string> _replies = [];
    private readonly ConcurrentQueue<string> _lastErrors = [];
    private readonly string _tagStem = Guid.NewGuid().ToString("N")[..12];
    private readonly ConcurrentQueue<string> _awaitedTags = [];
    private readonly ArrayBufferWriter<byte> _unsent = new();
    private long _requests;
    private int _unanswered;
    private bool _isDisposed;

    /// <param name="start">The command.</param>
    /// <param name="folder">It is deleted once the process has ended.</param>
    /// <param name="echo">Is given the lines that are no answer.</param>
    /// <exception cref="InputException">It cannot be started.</exception>
    public ChildProcess(ProcessStartInfo start, string folder, Action<string> echo)
    {
        string program = start.FileName;
        _echo = echo;
        try
        {
            _guard = ProcessGuard.Start(start, folder);
        }
        catch (Win32Exception error)
        {
            Directory.Delete(folder, recursive: true);
            throw new InputException($"{program} cannot be started. {error.Message}");
        }

        _process = _guard.Process;
        StartReader(_process.StandardOutput.BaseStream, OnOutput, _replies.CompleteAdding);
        _errorReader = StartReader(_process.StandardError.BaseStream, OnError, () => { });
    }

    /// <summary>Whether it is alive, and every reply that it owed has been taken.</summary>
    public bool IsReady => _unanswered == 0 && !_isDisposed && !_guard.HasKilled && !_replies.IsAddingCompleted;

    /// <summary>Requests are written together, when a reply is next waited for.</summary>
    public int UnsentBytes => _unsent.WrittenCount;

    /// <summary>Queues a request that has no answer.</summary>
    public void Tell(Request request) => request.WriteTo(_unsent);

    /// <summary>Queues a request, whose answer <see cref="NextReply"/> gives in its turn.</summary>
    public void Ask(Request request)
    {
        string tag = $"{_tagStem}-{++_requests}";
        request.Header["tag"] = tag;
        _awaitedTags.Enqueue($"{tag} ");
        _unanswered++;
        Tell(request);
    }

    /// <exception cref="TimeoutException">The time ran out, and the process was ended.</exception>
    /// <exception cref="ProcessEndedException">The process ended by itself.</exception>
    /// <exception cref="OperationCanceledException">
    /// The unit is no longer wanted, and the process was ended.
    /// </exception>
    public string NextReply(TimeSpan limit)
    {
        string reply = _replies.TryTake(out string? waiting) ? waiting : AwaitReply(limit);
        _unanswered--;
        return reply;
    }

    /// <summary>The end of its input tells it to exit.</summary>
    public void CloseInput()
    {
        try
        {
            _process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has gone already.
        }
    }

    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        CloseInput();

        // In the middle of a batch, it would not notice the end of its input.
        if (_unanswered == 0)
            _process.WaitForExit(TimeToEnd);
        _guard.Dispose();
    }

    private static Thread StartReader(Stream stream, Action<string> onLine, Action onEnd)
    {
        var thread = new Thread(() =>
        {
            ReadLines(stream, onLine);
            onEnd();
        })
        {
            IsBackground = true,
            Name = "method-output",
        };
        thread.Start();
        return thread;
    }

    /// <summary>A line that never ends is passed on in pieces, so that it cannot fill the memory.</summary>
    private static void ReadLines(Stream stream, Action<string> onLine)
    {
        using var buffered = new BufferedStream(stream);
        using var line = new MemoryStream();
        for (int next = buffered.ReadByte(); next >= 0 || line.Length > 0; next = buffered.ReadByte())
        {
            bool isEnd = next is < 0 or '\n';
            if (!isEnd)
                line.WriteByte((byte)next);
            if (isEnd || line.Length == LongestLine)
            {
                onLine(Encoding.UTF8.GetString(line.GetBuffer(), 0, (int)line.Length).TrimEnd('\r'));
                line.SetLength(0);
            }
        }
    }

    private string AwaitReply(TimeSpan limit)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(Cancellation.Token);
        deadline.CancelAfter(limit);

        // Ending the process also frees a write that it does not read.
        using CancellationTokenRegistration killing = deadline.Token.Register(_guard.Kill);
        try
        {
            Flush();
            if (_replies.TryTake(out string? reply, Timeout.Infinite, deadline.Token))
                return reply;
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // The cause is worked out below.
        }

        bool isLate = deadline.IsCancellationRequested;
        if (!isLate)
            _process.WaitForExit(TimeToEnd);
        _guard.Kill();
        _process.WaitForExit();
        Cancellation.Check();
        if (isLate)
            throw new TimeoutException();
        _errorReader.Join(TimeToEnd);
        throw new ProcessEndedException(_process.ExitCode, string.Join('\n', _lastErrors));
    }

    private void Flush()
    {
        if (UnsentBytes == 0)
            return;
        Stream input = _process.StandardInput.BaseStream;
        input.Write(_unsent.WrittenSpan);
        input.Flush();
        _unsent.ResetWrittenCount();
    }

    /// <summary>An answer may follow stray printing that did not end its line.</summary>
    private void OnOutput(string line)
    {
        _awaitedTags.TryPeek(out string? tag);
        int at = tag is null ? -1 : line.IndexOf(tag, StringComparison.Ordinal);
        string printed = at < 0 ? line : line[..at];
        if (printed.Length > 0)
            _echo(printed);
        if (at >= 0)
        {
            _awaitedTags.TryDequeue(out _);
            _replies.Add(line[(at + tag!.Length)..]);
        }
    }

    private void OnError(string line)
    {
        _echo(line);
        _lastErrors.Enqueue(line[..Math.Min(line.Length, LongestLastLine)]);
        if (_lastErrors.Count > LastLines)
            _lastErrors.TryDequeue(out _);
    }
}
