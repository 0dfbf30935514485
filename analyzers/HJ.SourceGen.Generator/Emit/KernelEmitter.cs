using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>Writes a kernel as a struct that implements the interface of its contract.</summary>
internal static class KernelEmitter
{
    public static void Write(CodeWriter code, CompiledKernel compiled)
    {
        (Basis basis, Contract contract, _) = compiled.Kernel;
        code.Line("// T is a number, a vector of members or of stages, or a dual number; L is its arithmetic.");
        code.Lines(Key.Of(basis.Frame));
        code.Line(Marks.GeneratedCode);
        code.Block($"file readonly struct {contract.Name}Kernel : I{contract.Name}Kernel", () =>
        {
            int ownSize = contract is SchemeContract ? compiled.KeptSize : compiled.PortSize;
            code.Lines(ContractEmitter.Members(contract, new(basis.HasTime, basis.HasDomain, basis.Dimension, basis.Parameters.Values.Length, ownSize)));
            code.Line($"public int FrameSize => {Literals.Of(compiled.FrameSize)};");
            var routines = new RoutineEmitter(code, basis);
            foreach (IGrouping<string, CompiledRoutine> series in compiled.Routines.GroupBy(routine => routine.Routine.Name))
            {
                routines.Write([.. series]);
            }
        });
    }
}
