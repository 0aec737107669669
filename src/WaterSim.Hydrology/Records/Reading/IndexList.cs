using System.Collections;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>
/// A list of lines or rows, kept as runs at even spacing. A long table's series stand one after another or take turns,
/// so each takes a few bytes, however many rows it has.
/// </summary>
internal sealed class IndexList : IReadOnlyList<int>
{
    private readonly List<Run> runs = new(capacity: 1);
    private int last;

    // Reading is nearly always in order, so the run that was read last is tried first.
    private int recentRun;

    public int Count { get; private set; }

    public int this[int position]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)position, (uint)Count);
            if (position < runs[recentRun].Position || position >= EndOf(recentRun))
                recentRun = RunAt(position);

            var run = runs[recentRun];
            return run.First + (run.Spacing * (position - run.Position));
        }
    }

    public static IndexList Of(IEnumerable<int> indices)
    {
        var list = new IndexList();
        list.AddRange(indices);
        return list;
    }

    /// <summary>0, 1, 2 and so on.</summary>
    public static IndexList UpTo(int count) => Of(Enumerable.Range(0, count));

    public void Add(int index)
    {
        int spacing = index - last;
        bool isSecondOfRun = Count > 0 && runs[^1].Position == Count - 1;
        if (isSecondOfRun)
            runs[^1] = runs[^1] with { Spacing = spacing };
        else if (Count == 0 || spacing != runs[^1].Spacing)
            runs.Add(new Run(Position: Count, First: index, Spacing: 0));

        last = index;
        Count++;
    }

    public void AddRange(IEnumerable<int> indices)
    {
        foreach (int index in indices)
            Add(index);
    }

    public void RemoveAll(Func<int, bool> isUnwanted)
    {
        var kept = Of(this.Where(index => !isUnwanted(index)));
        runs.Clear();
        Count = 0;
        recentRun = 0;
        AddRange(kept);
    }

    public Enumerator GetEnumerator() => new(this);

    IEnumerator<int> IEnumerable<int>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private int EndOf(int run) => run + 1 < runs.Count ? runs[run + 1].Position : Count;

    private int RunAt(int position)
    {
        int low = 0;
        int high = runs.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (EndOf(middle) <= position)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>A value, so that a loop over each of many short lists allocates nothing.</summary>
    internal struct Enumerator(IndexList list) : IEnumerator<int>
    {
        private int position = -1;

        public readonly int Current => list[position];

        readonly object IEnumerator.Current => Current;

        public bool MoveNext() => ++position < list.Count;

        public void Reset() => position = -1;

        public readonly void Dispose() { }
    }

    /// <param name="Position">Where its first index stands in the list.</param>
    private readonly record struct Run(int Position, int First, int Spacing);
}
