using Armar.Actors.Messages;

namespace Armar.Actors.Workers;

/// <summary>Gathers a worker's small results into messages that fit a frame.</summary>
internal sealed class Outbox(string worker, Action<IWorkMessage> send)
{
    private readonly List<ResultPart> _parts = [];
    private int _bytes;

    /// <summary>Until the coordinator has said that it takes batches, each result goes alone.</summary>
    public bool SendsBatches { get; set; }

    public int Count => _parts.Count;

    public void Add(Computed computed)
    {
        foreach (Part part in Part.Split(computed.Bytes))
        {
            var result = new ResultPart(worker, computed.Job.Unit, part, computed.Seconds, computed.Error);
            int bytes = MostBytes(result);
            if (_bytes + bytes > Part.Size)
                Flush();
            _parts.Add(result);
            _bytes += bytes;
        }
    }

    public void Flush()
    {
        if (SendsBatches && _parts.Count > 1)
            send(new ResultBatch([.. _parts]));
        else
            _parts.ForEach(part => send(part));
        _parts.Clear();
        _bytes = 0;
    }

    /// <summary>A character takes at most three bytes, and the numbers and tags fewer than fifty.</summary>
    private static int MostBytes(ResultPart result)
    {
        int characters = result.Worker.Length + result.Unit.Run.Length + result.Unit.Name.Length;
        return result.Part.Bytes.Length + (3 * (characters + (result.Error?.Length ?? 0))) + 50;
    }
}
