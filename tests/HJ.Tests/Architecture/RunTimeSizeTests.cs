using System.Runtime.CompilerServices;
using HJ.CompilerServices;

namespace HJ.Tests.Architecture;

/// <summary>The runtime takes every size from a kernel's instance. This kernel has loops, and is written by hand to show that.</summary>
public class RunTimeSizeTests
{
    [Fact]
    public void OneKernelTypeRunsAtSeveralSizes()
    {
        Oscillators[] systems = [new(1), new(7), new(300)];
        foreach (Oscillators system in systems.Concat(systems))
        {
            double[] x = [.. Enumerable.Range(0, 2 * system.Count).Select(i => i < system.Count ? i + 1.0 : 0)];
            double[] expected = [.. x.Select((_, i) => i < system.Count ? (i + 1) * Math.Cos(5) : -(i - system.Count + 1) * Math.Sin(5))];
            Members.Advance(system, x, 0.5, 10, 0);
            x.AssertClose(expected, 1e-15 * system.Count);
        }
    }

    private sealed class Oscillators(int count) : IGenerated
    {
        public int Count => count;

        public Engine Engine { get; } = Engine.Of(new() { SkipsStepCheck = true }, new Sizes(count), StepMethod.Collocation(new Loops(count)), adaptive: null);

        public void ReadParameters(Span<double> values)
        {
        }
    }

    /// <summary>A step needs nothing of the system's kernel but its sizes.</summary>
    private readonly record struct Sizes(int Count) : ISystemKernel
    {
        public static bool HasTime => false;
        public static bool HasDomain => false;
        public int Dimension => 2 * Count;
        public int ParameterCount => 0;
        public int FrameSize => 2;
        public int PortSize => 2 * Dimension + 1;

        void IRoutineSet.Domain<T, L>(ref T frame, ref T x, ref T isOutside) { }
        void ISystemKernel.Gradient<T, L>(ref T frame, ref T x, ref T gradientAndEnergy) { }
        void ISystemKernel.Bracket<T, L>(ref T frame, ref T xAndV, ref T product) { }
        void ISystemKernel.Casimirs<T, L>(ref T frame, ref T x, ref T casimirs) { }
        void ISystemKernel.Chart<T, L>(ref T frame, ref T zAndXi, ref T maps) { }
        void ISystemKernel.Requirements<T, L>(ref T frame, ref T isBroken) { }
        void ISystemKernel.Momenta<T, L>(ref T frame, ref T velocities, ref T x) { }
    }

    /// <summary>H = Σ (q² + p²)/2 in Nyström's form.</summary>
    private readonly record struct Loops(int Count) : ICollocationKernel
    {
        public static bool HasTime => false;
        public static bool HasDomain => false;
        public static bool HoldsConditions => false;
        public static int Stages => 8;
        public static bool IsNewtonian => true;
        public static int LiftPeriod => 0;
        public int Dimension => 2 * Count;
        public int ParameterCount => 0;
        public int FrameSize => 2;
        public int KeptSize => 1;
        public int Variables => Dimension;
        public int FirstPart => Count;
        public int LiftConstants => Dimension;
        public ReadOnlySpan<int> Families => new int[Count];

        void IRoutineSet.Domain<T, L>(ref T frame, ref T x, ref T isOutside) { }
        void ISchemeKernel.Prepare<T, L>(ref T frame) { }
        void IFixedStepKernel.Shift<T, L>(ref T frame, ref T x, ref T gradient) { }
        void IStageKernel.SecondField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes) { }
        void IStageKernel.Clock<T, L>(ref T frame, ref T kept, ref T node) => kept = L.Neg(L.Mul(frame, Unsafe.Add(ref node, 1)));

        void IStageKernel.FirstField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes)
        {
            for (int i = 0; i < Count; i++)
            {
                Unsafe.Add(ref slopes, i) = L.Mul(kept, Unsafe.Add(ref yAndHeld, i));
            }
        }

        void ICollocationKernel.Lift<T, L>(ref T frame, ref T x, ref T lifted)
        {
            for (int i = 0; i < Dimension; i++)
            {
                Unsafe.Add(ref lifted, i) = Unsafe.Add(ref x, i);
                Unsafe.Add(ref lifted, Dimension + i) = i < Count ? frame : L.Div(L.Constant(1), frame);
            }
        }

        void ICollocationKernel.Project<T, L>(ref T frame, ref T lifted, ref T x)
        {
            for (int i = 0; i < Dimension; i++)
            {
                Unsafe.Add(ref x, i) = Unsafe.Add(ref lifted, i);
            }
        }
    }
}
