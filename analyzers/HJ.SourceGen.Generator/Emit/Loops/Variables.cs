using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Loops;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>The variables of one emitted method. Each is declared at the top of its own scope, when some code first asks for it.</summary>
/// <param name="basis">The ports.</param>
/// <param name="scratch">The routine's memory, or null in a method that has only whole numbers.</param>
/// <param name="isPass">Whether the method is a pass, which loads the numbers from outside its loop once.</param>
internal sealed class Variables(Basis basis, Scratch? scratch, bool isPass)
{
    private readonly Dictionary<Node, string> names = [];
    private readonly List<(Node? Scope, List<string> Declarations)> open = [];
    private int count;
    private string? shared, running;

    /// <summary>The recurrence that the method writes, if any.</summary>
    public Node? Running { get; init; }

    public Graph Graph => basis.Graph;

    /// <summary>The lines of a scope, after the declarations that they turn out to need.</summary>
    public List<string> InScope(Node? scope, Func<IEnumerable<string>> body)
    {
        List<string> declarations = [];
        open.Add((scope, declarations));
        List<string> lines = [.. body()];
        open.RemoveAt(open.Count - 1);
        names.Keys.Where(node => node.Scope == scope).ToList().ForEach(node => names.Remove(node));
        return [.. declarations, .. lines];
    }

    public string Whole(Expr x) => WholeCode.Of(x, node => node.Op switch
    {
        Op.Loop => "i" + Literals.Of(Scopes.Depth(node)),
        Op.Where or Op.Slot => Whole(node.A),
        _ => names.TryGetValue(node, out string? name) ? name
            : Declare(node, "int", "n", node.Op == Op.Word ? Word(node.A!) : WholeCode.Operation(node, Whole)),
    });

    /// <summary>Declares a variable at the top of the method.</summary>
    public string AtTop(string type, string prefix, string value) => Declare(open[0].Declarations, type, prefix, value);

    /// <summary>Gives a number of the open scope its variable, and returns the statement that declares that, if it needs one.</summary>
    public string? Introduce(Node number)
    {
        bool isShared = number.Scope is null;
        names[number] = isShared ? Shared(number) : NewName("s");
        return isShared ? null : $"T {names[number]};";
    }

    /// <summary>Where a number is, or null if it has yet to be computed.</summary>
    public string? Find(Node node) =>
        node.IsWhole && node.Op != Op.Constant ? $"L.Constant({Whole(node)})"
        : names.TryGetValue(node, out string? name) ? name
        : isPass && node.Scope is null && (Schedule.IsGiven(node) || scratch!.Has(node)) ? Declare(node, "T", "s", Schedule.IsGiven(node) ? Element(node.A!, node.B!) : Shared(node))
        : node.Op == Op.Get ? Element(node.A!, node.B!) : null;

    /// <summary>The place in the frame of a number that passes share.</summary>
    public string Shared(Node number) =>
        $"U.Add<T>(ref {shared ??= AtTop("ref T", "shared", $"ref U.Add<T>(ref frame, {Whole(scratch!.StartOf(null))})")}, {Literals.Of(scratch!.SlotOf(number))})";

    /// <summary>An element that is read. A sum does not hold up the next iteration, so it reads a recurrence from memory.</summary>
    public string Element(Node array, Node address)
    {
        if (array == Running?.A)
        {
            return Target(Running, address);
        }

        string item = $"U.Add<T>(ref {Array(array)}, unchecked((nuint)(uint){Whole(address.A)}))";
        return address.K == 0 ? item : $"U.Add<T>(ref {item}, {Literals.Of((long)address.K)})";
    }

    /// <summary>An element that is written.</summary>
    public string Target(Node array, Node address) => array != Running ? Element(array, address)
        : $"{running ??= AtTop("var", "running", $"new RunningArray<T>(ref {Array(array)})")}[{Whole(address.A)} + {Literals.Of((long)address.K)}]";

    /// <summary>A reference to the first element of a port or of a stored array.</summary>
    public string Array(Node array) => System.Array.IndexOf(basis.Ports, (Expr)array) is var port and >= 0 ? Key.NameOf((Port)port)
        : names.TryGetValue(array, out string? name) ? name : Declare(array, "ref T", "a", $"ref U.Add<T>(ref frame, {Whole(scratch!.StartOf(array))})");

    public string NewName(string prefix) => prefix + Literals.Of(count++);

    /// <summary>The words of one record share its address.</summary>
    private string Word(Node address) => address is { Op: Op.Whole, K: (int)WholeOp.Add, B.Op: Op.Constant }
        ? $"U.Add(ref U.Add(ref words, {Whole(address.A)}), {Whole(address.B)})"
        : $"U.Add(ref words, {Whole(address)})";

    private string Declare(Node node, string type, string prefix, string value) =>
        names[node] = Declare(open.FindLast(each => each.Scope == node.Scope).Declarations, type, prefix, value);

    private string Declare(List<string> declarations, string type, string prefix, string value)
    {
        string name = NewName(prefix);
        declarations.Add($"{type} {name} = {value};");
        return name;
    }
}
