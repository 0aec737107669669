using System.Numerics;
using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;
using Longs = System.Numerics.Vector<long>;

namespace WaterSim.Network.Allocation;

// What the trees keep in memory. Each vector holds one value for each lane.
internal sealed unsafe partial class LaneSimplex
{
    /// <summary>One lane of a vector in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Lane<T>(Vector<T>* vector, nint lane)
        where T : unmanaged => ref ((T*)vector)[lane];

    /// <summary>What is the same of an edge in every lane.</summary>
    /// <param name="FlowOffset">Where its flow goes among a lane's values.</param>
    /// <param name="Label">
    /// The <see cref="NodeSet"/> of its ends, with its number in the low bits, which no node uses. It is never 0.
    /// </param>
    private readonly record struct LabelledEdge(int Tail, int Head, int FlowOffset, long Label)
    {
        // Kept in bytes, which spares a multiplication in the inner loops.
        private readonly nint tailBytes = Tail * sizeof(NodeState);
        private readonly nint headBytes = Head * sizeof(NodeState);

        public static long NumberIn(long label) => label & uint.MaxValue;

        public NodeState* TailIn(NodeState* nodes) => (NodeState*)((byte*)nodes + tailBytes);

        public NodeState* HeadIn(NodeState* nodes) => (NodeState*)((byte*)nodes + headBytes);
    }

    /// <summary>One edge of the tree. The branches are in no order.</summary>
    private struct Branch
    {
        /// <summary>The flow from the edge's tail to its head, and the ends of its segment.</summary>
        public Doubles Flow;
        public Doubles Low;
        public Doubles High;

        /// <summary>The set of the nodes below it, whose way to the ground passes through it.</summary>
        public Longs Cut;

        /// <summary>The set of its tail alone.</summary>
        public Longs Tail;

        /// <summary>The edge's number.</summary>
        public Longs Edge;

        /// <summary>The breakpoint at which its segment begins.</summary>
        public Longs Point;

        /// <summary>That segment's slope.</summary>
        public Longs Cost;
    }

    private struct EdgeState
    {
        /// <summary>The breakpoint where it rests, or <see cref="FlowGraph.InTree"/>.</summary>
        public Longs RestingPoint;

        /// <summary>The cost of a unit more, and of a unit less.</summary>
        public Longs Up;
        public Longs Down;
    }

    private struct NodeState
    {
        public Longs Potential;

        /// <summary>In a pivot, a mask of the lanes where it is below the branch that is leaving.</summary>
        public Longs IsCutOff;

        /// <summary>
        /// In a pivot, its part in the reduced cost of taking water from it. Forbidden on the side that is short.
        /// </summary>
        public Longs CostFrom;

        /// <summary>The same for bringing water to it. Forbidden on the side that has too much.</summary>
        public Longs CostTo;

        /// <summary>What the resting edges leave for the tree to carry away.</summary>
        public Doubles Surplus;
    }

    /// <summary>The branch that is furthest out of bounds.</summary>
    private struct WorstBranch
    {
        /// <summary>Twice its number, plus 1 if it is over its upper bound.</summary>
        public Longs Code;

        /// <summary>Empty in a lane where every branch is within its bounds.</summary>
        public Longs Cut;

        public Longs Tail;

        /// <summary>How far out it is.</summary>
        public Doubles Violation;

        public static long NumberIn(long code) => code >> 1;

        public static long IsOverBit(long code) => code & 1;
    }

    /// <summary>What a pivot has decided, put in memory so that each lane can be read alone.</summary>
    private struct Exchange
    {
        /// <summary>The leaving branch's <see cref="WorstBranch.Code"/>.</summary>
        public Longs Leaving;

        /// <summary>The entering edge's label; 0 in a lane that does not pivot.</summary>
        public Longs Entering;

        /// <summary>The nodes that are cut off.</summary>
        public Longs Cut;

        /// <summary>The side of that cut which has too much water.</summary>
        public Longs SurplusSide;

        public Doubles Amount;
    }
}
