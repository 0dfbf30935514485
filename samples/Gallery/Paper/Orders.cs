namespace HJ.Gallery.Paper;

// The paper's chart, at each order. On the rigid body it is symmetric, so that the odd orders equal the even ones.
[Hamiltonian(Order = 2, Chart = Chart.TypeII), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)] internal sealed partial class RigidBody2 : RigidBody;
[Hamiltonian(Order = 4, Chart = Chart.TypeII), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)] internal sealed partial class RigidBody4 : RigidBody;
[Hamiltonian(Order = 6, Chart = Chart.TypeII), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)] internal sealed partial class RigidBody6 : RigidBody;
[Hamiltonian(Order = 8, Chart = Chart.TypeII), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)] internal sealed partial class RigidBody8 : RigidBody;

[Hamiltonian(Order = 1, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop1 : HeavyTop;
[Hamiltonian(Order = 2, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop2 : HeavyTop;
[Hamiltonian(Order = 3, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop3 : HeavyTop;
[Hamiltonian(Order = 4, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop4 : HeavyTop;
[Hamiltonian(Order = 5, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop5 : HeavyTop;
[Hamiltonian(Order = 6, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop6 : HeavyTop;
[Hamiltonian(Order = 7, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop7 : HeavyTop;
[Hamiltonian(Order = 8, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] internal sealed partial class HeavyTop8 : HeavyTop;

[Hamiltonian(Order = 1, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie1 : Beanie;
[Hamiltonian(Order = 2, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie2 : Beanie;
[Hamiltonian(Order = 3, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie3 : Beanie;
[Hamiltonian(Order = 4, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie4 : Beanie;
[Hamiltonian(Order = 5, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie5 : Beanie;
[Hamiltonian(Order = 6, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie6 : Beanie;
[Hamiltonian(Order = 7, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie7 : Beanie;
[Hamiltonian(Order = 8, Chart = Chart.TypeII), Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2, Sign = BracketSign.Plus)] internal sealed partial class Beanie8 : Beanie;
