using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// Gauss collocation of the characteristics ż = ∂K/∂ξ, ξ̇ = −∂K/∂z from (z₀, 0), with z₀ = x + d such that α at the end
/// is x. The step then adds β − α to x. The stages and d converge together. This serves any chart.
/// </summary>
internal sealed class ChartCollocationScheme<K, T, L, S> : FixedStepScheme<K, T, L>
    where K : struct, IChartCollocationKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    private readonly StageMemory<K, T, L> stages;
    private readonly FamilyJudge<T, L> families;
    private readonly CompensatedSum<T, L> x;

    // At the end of the characteristic: (z, ξ), z − z₀, and the output of the kernel's chart.
    private readonly Part<T> end, moved, maps;

    public ChartCollocationScheme(K kernel)
        : base(kernel)
    {
        IsJoint = S.IsJoint;
        x = new(State, Scratch, N, Arena);
        stages = Sweeps<K, T, L, S>.NewMemory(kernel, Frame, constants: 0, Arena);
        end = Arena.Take(2 * N, nameof(end));
        moved = Arena.Take(N, nameof(moved));
        maps = Arena.Take(2 * N + 1, nameof(maps));
        families = new(kernel.Families.ToArray(), S.IsJoint, Arena);
    }

    private int N { [MethodImpl(Hot.Inline)] get => Kernel.Dimension; }

    private Part<T> SourceLessZ { [MethodImpl(Hot.Inline)] get => maps.Slice(0, N); }

    private Part<T> TargetLessZ { [MethodImpl(Hot.Inline)] get => maps.Slice(N, N); }

    private MemberSet BeyondChart { [MethodImpl(Hot.Inline)] get => L.All - L.AtMost(maps[2 * N], default); }

    [MethodImpl(Hot.Method)]
    public override Faults Step(long number, MemberSet alive, ITurnObserver? turns)
    {
        if (number == Fresh)
        {
            x.Carry.Clear(N);
        }

        if (number == Fresh || K.HasTime)
        {
            Sweeps<K, T, L, S>.Clock(stages);
        }

        StartAtState();
        Faults faults = Solve(alive);
        turns?.TurnInChart(end.Slice(N, N).ReadLane(0, turns.Buffer[..N]));
        return Finish(x, alive, faults);
    }

    /// <summary>The start is (x, 0) and the offset (carry + d, 0), with d = 0 at first. Their second halves are never written.</summary>
    [MethodImpl(Hot.Inline)]
    private void StartAtState()
    {
        State.CopyTo(stages.Start, N);
        x.Carry.CopyTo(stages.Offset, N);
        for (int block = 0; block < S.Blocks; block++)
        {
            stages.Start.CopyTo(stages.ValuesOf(block), 2 * N);
        }
    }

    [MethodImpl(Hot.Method)]
    private Faults Solve(MemberSet open)
    {
        var convergence = new Convergence<T, L>();
        families.Reset();
        MemberSet damped = default, beyond = default;
        for (int sweep = 0; open.Any && sweep < Thresholds.MostIterations; sweep++)
        {
            Sweeps<K, T, L, S>.Field(stages, 0, sweep);
            AimAtState(damped);
            Measure measure = convergence.MayStick(open) ? Measure.ErrorAndCorrections : Measure.Error;
            T error = Convergence<T, L>.PerMember(Sweeps<K, T, L, S>.Mix(stages, 0, 2 * N, default, measure, damped), S.IsJoint);
            MemberSet done = convergence.Judge(error, open, 2 * N, out MemberSet stuck);
            if (stuck.Any)
            {
                (MemberSet doneByFamily, damped) = Sweeps<K, T, L, S>.JudgeStuck(stages, families, stuck, damped);
                done |= doneByFamily;
            }

            if (done.Any)
            {
                FormIncrement(done);
                beyond |= done & BeyondChart;
                open -= done;
            }
        }

        return Faults.None.With(Fault.Unsolved, open).With(Fault.BeyondChart, beyond);
    }

    /// <summary>Finds the end of the characteristic, and moves its start so that α there is x: d = −(z − z₀) − (α − z).</summary>
    [MethodImpl(Hot.Inline)]
    private void AimAtState(MemberSet damped)
    {
        for (nint i = 0; i < N; i++)
        {
            T change = moved[i] = S.Total(stages, stages.Slopes, i);
            end[i] = FamilyJudge<T, L>.Damp(damped, end[i], L.Add(State[i], L.Add(stages.Offset[i], change)));
            end[N + i] = S.Total(stages, stages.Slopes, N + i);
        }

        Kernel.Chart<T, L>(ref Frame.First, ref end.First, ref maps.First);
        for (nint i = 0; i < N; i++)
        {
            stages.Offset[i] = L.Sub(x.Carry[i], L.Add(moved[i], SourceLessZ[i]));
        }
    }

    [MethodImpl(Hot.Inline)]
    private void FormIncrement(MemberSet done)
    {
        for (nint i = 0; i < N; i++)
        {
            x.Increment[i] = L.Blend(done, L.Add(L.Sub(TargetLessZ[i], SourceLessZ[i]), x.Carry[i]), x.Increment[i]);
        }
    }
}
