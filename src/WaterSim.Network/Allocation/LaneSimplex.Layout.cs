using Doubles = System.Numerics.Vector<double>;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

// What the trees keep in memory. Each vector holds one value for each lane.
internal sealed unsafe partial class LaneSimplex
{
    /// <param name="Label">The bits of its two ends, and its number.</param>
    private readonly record struct LabelledEdge(int Tail, int Head, int FlowOffset, long Label)
    {
        private readonly nint tailBytes = Tail * sizeof(NodeState),
            headBytes = Head * sizeof(NodeState);

        public NodeState* TailIn(NodeState* nodes) => (NodeState*)((byte*)nodes + tailBytes);

        public NodeState* HeadIn(NodeState* nodes) => (NodeState*)((byte*)nodes + headBytes);
    }

    /// <summary>One edge of the tree.</summary>
    private struct Branch
    {
        /// <summary>From the edge's tail to its head, and the ends of its segment.</summary>
        public Doubles Flow,
            Low,
            High;

        /// <summary>The bits of the nodes that it joins to the ground, and of its tail.</summary>
        public Longs Cut,
            Tail;

        /// <summary>Its number, the breakpoint at which its segment begins, and that segment's cost.</summary>
        public Longs Edge,
            Point,
            Cost;
    }

    private struct EdgeState
    {
        /// <summary>The breakpoint where it rests; 0 if it is in the tree.</summary>
        public Longs Rest;

        /// <summary>The cost of a unit more, and of a unit less.</summary>
        public Longs Up,
            Down;
    }

    private struct NodeState
    {
        public Longs Potential;

        /// <summary>All ones if it is below the branch that is leaving.</summary>
        public Longs IsBelow;

        /// <summary>
        /// Its part in the reduced cost of taking water from it, and of bringing water to it; barred on the wrong side
        /// of the cut.
        /// </summary>
        public Longs Leave,
            Reach;

        /// <summary>What the resting edges leave for the tree to carry away.</summary>
        public Doubles Surplus;
    }

    private struct Move
    {
        /// <summary>
        /// Twice the branch's number, plus 1 if it is over its upper bound; and the new edge's label.
        /// </summary>
        public Longs Leaving,
            Entering;

        /// <summary>The nodes that are cut off, and the side of that cut which has too much.</summary>
        public Longs Cut,
            Giving;

        public Doubles Amount;
    }
}
