using System.Text.RegularExpressions;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>An index into an array of the class, and the token that stands for it.</summary>
internal sealed record Subscript(string Token, Expr Index, TableAxis Axis);

/// <summary>
/// The C# that a step must call. Code is late if it holds a token in the place of a value that is known only during the
/// step. It is put together like any other code, and becomes a function of those values where its number is needed.
/// </summary>
internal sealed class OutsideLog(Graph graph)
{
    private const string StepMark = "\u0003";

    private static readonly Regex Tokens = new("\u0001([0-9]+)\u0002");

    private readonly List<(Expr Value, bool IsWhole)> values = [];
    private readonly Dictionary<(Expr, bool), int> tokens = [];
    private readonly Dictionary<int, Microsoft.CodeAnalysis.SyntaxNode> objects = [];
    private readonly List<Subscript> subscripts = [];
    private readonly List<OutsideFunction> functions = [];
    private readonly Dictionary<string, int> numbers = [];

    /// <summary>The symbol that stands for the instance on which the functions are called.</summary>
    public Expr Owner { get; } = graph.Symbol(Rate.PerCall);

    public IReadOnlyList<OutsideFunction> Functions => functions;

    public static bool IsLate(string? code) => code?.IndexOf('\u0001') >= 0;

    /// <summary>The same code, with a mark that leaves it to the step though the dry run could work it out.</summary>
    public static string ForStep(string code) => StepMark + code;

    /// <summary>Whether code is late, and yet needs nothing but what the dry run has.</summary>
    public bool IsStatic(string code) =>
        IsLate(code) && !code.Contains(StepMark) && TokensOf(code).All(token => DryRunLog.Has(values[token].Value));

    /// <summary>Whether late code could be called in a step, which can pass only numbers.</summary>
    public bool TakesNumbers(string code) => !TokensOf(code).Any(objects.ContainsKey);

    /// <summary>The token of an object that a loop carries. Only the dry run has its value.</summary>
    public string Token(Expr recorded, Microsoft.CodeAnalysis.SyntaxNode loop)
    {
        string token = Token(recorded, isWhole: true);
        objects[TokensOf(token).Single()] = loop;
        return token;
    }

    /// <summary>Code with something else in the place of each token.</summary>
    public string Resolve(string code, Func<Expr, bool, string> codeOf) =>
        Tokens.Replace(code, token => values[int.Parse(token.Groups[1].Value, null)] is var (value, isWhole) ? codeOf(value, isWhole) : "");

    public string Token(Expr value, bool isWhole)
    {
        if (!tokens.TryGetValue((value, isWhole), out int token))
        {
            token = tokens[(value, isWhole)] = values.Count;
            values.Add((value, isWhole));
        }

        return $"\u0001{Literals.Of(token)}\u0002";
    }

    /// <summary>The token of a whole index into an array of the class.</summary>
    public string Token(Expr index, TableAxis axis)
    {
        if (!subscripts.Exists(each => each.Index == index && each.Axis == axis))
        {
            subscripts.Add(new($"\u0001{Literals.Of(values.Count)}\u0002", index, axis));
            values.Add((index, true));
        }

        return subscripts.Find(each => each.Index == index && each.Axis == axis).Token;
    }

    /// <summary>The tokens of some code, if each is an index into the array that those before it lead to; else null.</summary>
    public Subscript[]? Subscripts(string code)
    {
        Subscript?[] found = [.. Tokens.Matches(code).Cast<Match>().Select(match => match.Value).Distinct().Select(token => subscripts.Find(each => each.Token == token))];
        bool Follows(int i) => found[i] is { } next && (i == 0 || next.Axis.Holder.Contains(found[i - 1]!.Token) || (next.Axis.Holder == found[i - 1]!.Axis.Holder && next.Axis != found[i - 1]!.Axis));
        return Enumerable.Range(0, found.Length).All(Follows) ? [.. found.OfType<Subscript>()] : null;
    }

    /// <summary>Late code with an argument in the place of each token, after some arguments that it has already; and what those stand for.</summary>
    public (string Code, (Expr Value, bool IsWhole)[] Arguments) Bind(string code, int first = 0)
    {
        if (TokensOf(code).Where(objects.ContainsKey).Select(token => objects[token]).FirstOrDefault() is { } loop)
        {
            throw Refusals.CannotKeep(loop, "it carries an object on which a function of the state is called. Carry the object's index instead");
        }

        List<string> used = [];
        string bound = Tokens.Replace(code.Replace(StepMark, ""), token =>
        {
            used.AddRange(used.Contains(token.Groups[1].Value) ? [] : [token.Groups[1].Value]);
            return OutsideFunction.Argument(first + used.IndexOf(token.Groups[1].Value));
        });
        return (bound, [.. used.Select(token => values[int.Parse(token, null)])]);
    }

    /// <summary>The value of late code, of which no derivative is known unless it is a whole number.</summary>
    public Expr Call(string code, string shown, Expr isNeeded, bool isWhole)
    {
        (string bound, (Expr Value, bool IsWhole)[] arguments) = Bind(code);
        int DerivativeBy((Expr Value, bool IsWhole) argument) => isWhole || argument.IsWhole ? OutsideFunction.Zero
            : argument.Value.Rate <= Rate.PerStep ? OutsideFunction.ByDifferences
            : OutsideFunction.Missing;
        FunctionKind kind = arguments.All(argument => argument.IsWhole) ? FunctionKind.Table : FunctionKind.Opaque;
        int number = Define(new(RunTimeReads.Display(Tokens.Replace(shown.Replace(StepMark, ""), "…")), bound, kind,
            new(arguments.Select(DerivativeBy))));
        Expr call = Outside.Call(number, Owner, isNeeded, [.. arguments.Select(argument => argument.Value)]);
        return isWhole ? Outside.WithSlopes(call, []) : call;
    }

    /// <summary>The number of a function. One that is met again keeps the most that is known of each derivative.</summary>
    public int Define(OutsideFunction function)
    {
        if (!numbers.TryGetValue(function.Code, out int number))
        {
            functions.Add(function);
            return numbers[function.Code] = functions.Count - 1;
        }

        OutsideFunction known = functions[number];
        if (function.Derivatives.Count > 0)
        {
            functions[number] = known.Derivatives.Count == 0 ? function : known with
            {
                Kind = (FunctionKind)Math.Max((int)known.Kind, (int)function.Kind),
                Derivatives = new(known.Derivatives.Zip(function.Derivatives, Math.Max)),
            };
        }

        return number;
    }

    private static IEnumerable<int> TokensOf(string code) =>
        Tokens.Matches(code).Cast<Match>().Select(token => int.Parse(token.Groups[1].Value, null));
}
