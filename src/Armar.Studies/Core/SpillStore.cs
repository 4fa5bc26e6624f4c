using System.Runtime.InteropServices;

namespace Armar.Studies.Core;

/// <summary>
/// Keeps values in memory until they pass a budget, and later ones in a <see cref="Spool"/>, so that a small study
/// never touches the disk. Any thread may add to it, and once that is done any may read.
/// </summary>
/// <param name="budget">In bytes.</param>
internal sealed class SpillStore(long budget)
{
    private readonly Lock _adding = new();
    private Spool? _spool;
    private long _offered;

    /// <summary>For values that their owner holds anyway.</summary>
    public static SpillStore InMemory => new(long.MaxValue);

    /// <summary>Returns what gets the value back. From the disk, each call makes a new copy.</summary>
    /// <param name="value">It must not change afterwards.</param>
    /// <param name="bytes">About how much memory it takes.</param>
    /// <param name="write">Writes it.</param>
    /// <param name="read">Reads what was written. It must not refer to the value, or that stays in memory.</param>
    public Func<T> Keep<T>(T value, long bytes, Action<BinaryWriter, T> write, Func<BinaryReader, T> read)
    {
        if (Interlocked.Add(ref _offered, bytes) <= budget)
            return Held(value);

        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer, value);
        lock (_adding)
        {
            _spool ??= new Spool();
            _spool.Add(stream.GetBuffer().AsSpan(0, (int)stream.Length));
            return Spooled(_spool, _spool.Count - 1, read);
        }
    }

    public static Func<T> Held<T>(T value) => () => value;

    private static Func<T> Spooled<T>(Spool spool, int place, Func<BinaryReader, T> read) =>
        () =>
        {
            using var reader = new BinaryReader(new MemoryStream(spool.Read(place)));
            return read(reader);
        };
}

/// <summary>Writes and reads the parts of a value in a <see cref="SpillStore"/>.</summary>
internal static class SpillParts
{
    public static void WriteArray<T>(this BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteOptional<T>(this BinaryWriter writer, T[]? values)
        where T : unmanaged
    {
        writer.Write(values is not null);
        if (values is not null)
            writer.WriteArray(values);
    }

    public static T[]? ReadOptional<T>(this BinaryReader reader)
        where T : unmanaged => reader.ReadBoolean() ? reader.ReadArray<T>() : null;

    public static void WriteNumber(this BinaryWriter writer, double? value)
    {
        writer.Write(value.HasValue);
        if (value is { } number)
            writer.Write(number);
    }

    public static double? ReadNumber(this BinaryReader reader) => reader.ReadBoolean() ? reader.ReadDouble() : null;

    public static void WriteEach<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
            write(item);
    }

    public static T[] ReadEach<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.ReadInt32()];
        for (int k = 0; k < items.Length; k++)
            items[k] = read();
        return items;
    }
}
