using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>Composes the exact flows of the energy's parts. They add to an increment d, which joins the state once a step.</summary>
internal sealed class SplittingScheme<K, T, L> : FixedStepScheme<K, T, L>
    where K : struct, ISplittingKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    // Where a flow finds its arguments among the kept values.
    private const int LengthOfFlow = 0, TimeOfFlow = 1;

    private readonly PartialFlow[] flows;
    private readonly CompensatedSum<T, L> x;
    private readonly Part<T> kept;

    public SplittingScheme(K kernel, int order)
        : base(kernel)
    {
        flows = Compositions.Of(order, K.Parts, K.ClockPart, K.HasQuadraticKinetic);
        x = new(State, Scratch, kernel.Dimension, Arena);
        kept = Arena.Take(kernel.KeptSize, nameof(kept));
    }

    [MethodImpl(Hot.Method)]
    public override Faults Step(long number, MemberSet alive, ITurnObserver? turns)
    {
        if (number == Fresh)
        {
            x.Carry.Clear(Kernel.Dimension);
        }

        Part<T> d = x.Increment, arguments = kept;
        x.Carry.CopyTo(d, Kernel.Dimension);
        foreach (ref readonly PartialFlow flow in flows.AsSpan())
        {
            arguments[LengthOfFlow] = L.Mul(Frame.StepSize, L.Constant(flow.Length));
            if (K.HasTime)
            {
                arguments[TimeOfFlow] = L.Fma(Frame.StepSize, L.Constant(flow.Start), Frame.Time);
            }

            if (turns is not null)
            {
                ReportTurn(turns, flow.Part);
            }

            Kernel.Flow<T, L>(flow.Part, ref Frame.First, ref arguments.First, ref State.First, ref d.First);
        }

        return Finish(x, alive, Faults.None);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReportTurn(ITurnObserver turns, int part)
    {
        x.Increment.CopyTo(Scratch, Kernel.Dimension);
        Kernel.Turn<T, L>(part, ref Frame.First, ref kept.First, ref State.First, ref Scratch.First);
        turns.TurnBy(Scratch.ReadLane(0, turns.Buffer[..Kernel.Dimension]), 1);
    }
}
