using Microsoft.CodeAnalysis;

namespace HJ.Tests.Sizes;

/// <summary>Random nests of loops. Each is right, or is refused for what the state may not decide.</summary>
public class RandomLoopTests
{
    private const string Causes = "an index or a length depends on the state|The key in '.*' depends on the state"
        + "|an array that the state chooses|may depend on the state for its end";

    [Fact]
    public void TheGeneratedCodeAgreesWithTheMethods()
    {
        int draws = Thoroughness.IsFull ? 80 : 16, right = 0;
        foreach (LoopModel model in Enumerable.Range(0, draws).Select(seed => new RandomLoops(seed).Draw()))
        {
            Exception? failure = Record.Exception(() => right += IsRight(model) ? 1 : 0);
            Assert.True(failure is null, $"{failure?.Message}\n{model.Source}");
        }

        Assert.InRange(right, draws * 2 / 3, draws);
    }

    private static bool IsRight(LoopModel model)
    {
        if (Compiler.Generate(model.Source).Reported.FirstOrDefault(each => each.Severity == DiagnosticSeverity.Error) is { } error)
        {
            Assert.Matches(Causes, error.GetMessage(null));
            return false;
        }

        model.AssertRight(1, 2, 5, 10);
        return true;
    }
}
