namespace HJ.Schemes;

/// <summary>Is told how each step turns the bodies of a system with a group. A step's turns count only once it is committed.</summary>
internal interface ITurnObserver
{
    /// <summary>Room for two states, in which a scheme may put the arguments of its next call.</summary>
    Span<double> Buffer { get; }

    /// <summary>How badly the last stages resolved the turn, on the scale of <see cref="Roughness.Estimate"/>.</summary>
    double TurnRoughness { get; }

    void Begin(double time, double stepSize);

    /// <summary>Turns by exp(k·Ω), where Ω is the momentum's part of a covector of the state.</summary>
    void TurnBy(ReadOnlySpan<double> covector, double k);

    /// <summary>Turns by the element whose coordinates in the chart are −ξ.</summary>
    void TurnInChart(ReadOnlySpan<double> xi);

    /// <summary>Records a stage of collocation, with the gradient of the Casimir that was taken from H there.</summary>
    void SetStage(int stage, ReadOnlySpan<double> x, ReadOnlySpan<double> shift);

    /// <summary>Turns through the recorded stages. False if the turn is too large to be solved.</summary>
    bool TurnThroughStages(int stages);

    void Commit();
}
