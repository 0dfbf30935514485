namespace HJ.SourceGen.Model;

/// <summary>A parameter of the energy that is a part of the state.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Item">The C# of its type, or of its items if it is a span.</param>
/// <param name="IsSpan">Whether it is one.</param>
internal sealed record StateParameter(string Name, string Item, bool IsSpan)
{
    /// <summary>The generated methods that join the parameters into a state, and cut one into them.</summary>
    public const string ToState = "ToState", FromState = "FromState";
}
