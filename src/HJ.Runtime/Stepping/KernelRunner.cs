using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Lanes;
using HJ.Stepping.Schemes;

namespace HJ.Stepping;

/// <summary>The step loop, compiled for one kernel, one kind of lanes and one scheme.</summary>
internal sealed unsafe class KernelRunner<K, T, L, S> : Runner
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IScheme<T>
{
    private const int Alignment = 64;

    private readonly byte[] memory = GC.AllocateArray<byte>((K.FrameSize + K.Dimension + S.Size) * sizeof(T) + Alignment, pinned: true);
    private readonly T* w;
    private readonly double* table;
    private bool isPrepared, isProjected, isFresh;
    private int alive;

    public KernelRunner(Engine engine, RunnerKind kind)
        : base(engine, kind, S.IsJoint ? 1 : LaneByLane.Width<T>())
    {
        w = (T*)(((nuint)Unsafe.AsPointer(ref memory[0]) + Alignment - 1) & ~(nuint)(Alignment - 1));
        table = S.Table(engine.Info.Order);
    }

    public override void LoadParameters(int lane, ReadOnlySpan<double> values)
    {
        Write(w, lane, values);
        isPrepared = false;
    }

    public override void Load(int lane, ReadOnlySpan<double> x) => Write(Workspace<K, T, L>.State(w), lane, x);

    [MethodImpl(Hot.Method)]
    public override void Start(double h, double t, long steps = 0, bool varyStep = false)
    {
        if (!isPrepared || h != StepSize || varyStep)
        {
            w[K.ParameterCount] = L.Constant(h);
            if (varyStep)
            {
                LaneByLane.Lane(ref w[K.ParameterCount], 1) = 1;
            }

            Workspace<K, T, L>.Run(Routine.Prepare, w, w, w, w);
            isPrepared = !varyStep;
        }

        (StepSize, StartTime, Steps) = (h, t, steps);
        (alive, isProjected, isFresh) = (L.All, true, true);
        Failures.AsSpan().Clear();
    }

    [MethodImpl(Hot.Method)]
    public override bool Advance(long steps, Attitude? attitude = null)
    {
        for (; steps > 0 && alive != 0; steps--)
        {
            if (K.HasTime)
            {
                w[K.ParameterCount + 1] = L.Constant(Time);
            }

            if (isFresh && K.HasDomain)
            {
                Stop(default(Faults).With(Cause.OutsideDomain, Workspace<K, T, L>.Outside(w, Workspace<K, T, L>.State(w))));
            }

            Faults faults = S.Step(w, table, isFresh ? 0 : Steps + 1, alive, attitude);
            isFresh = isProjected = false;
            if (faults.Bits != 0)
            {
                Stop(faults);
            }

            if (alive != 0)
            {
                Steps++;
                attitude?.Commit();
            }
        }

        return alive != 0;
    }

    [MethodImpl(Hot.Method)]
    public override void Read(int lane, Span<double> x)
    {
        if (!isProjected)
        {
            S.Project(w);
            isProjected = true;
        }

        T* state = Workspace<K, T, L>.State(w);
        for (int i = 0; i < K.Dimension; i++)
        {
            x[i] = ((double*)(state + i))[lane];
        }

        GC.KeepAlive(memory);
    }

    [MethodImpl(Hot.Inline)]
    private void Write(T* target, int lane, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (S.IsJoint)
            {
                target[i] = L.Constant(values[i]);
            }
            else
            {
                ((double*)(target + i))[lane] = values[i];
            }
        }

        GC.KeepAlive(memory);
    }

    private void Stop(Faults faults)
    {
        for (int member = 0; member < Failures.Length; member++)
        {
            if ((faults.Members & alive & 1 << member) != 0)
            {
                Failures[member] = new Failure(faults.Of(member), Steps + 1, Time, StepSize);
            }
        }

        alive &= ~faults.Members;
    }
}
