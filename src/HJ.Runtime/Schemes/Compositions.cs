using System.Collections.Concurrent;

namespace HJ.Schemes;

/// <summary>The flow of one part of the energy. Its length and its start are in steps.</summary>
internal readonly record struct PartialFlow(int Part, double Length, double Start);

/// <summary>
/// The sequence of flows in a step of splitting. A method is a palindrome of weights w_1, w_2, …: all parts run
/// forward for w_1·h, then backward for w_2·h, and so on, which serves any number of parts.
/// </summary>
internal static class Compositions
{
    private static readonly ConcurrentDictionary<Method, PartialFlow[]> Tables = [];

    public static PartialFlow[] Of(int order, int parts, int clockPart, bool hasQuadraticKinetic) =>
        Tables.GetOrAdd(new(order, parts, clockPart, IsNystrom: hasQuadraticKinetic && order > 2), Build);

    private static double[] FirstHalf(int order) => order switch
    {
        2 => [0.5],

        // S6 and S10 of Blanes and Moan, J. Comput. Appl. Math. 142 (2002), table 2.
        4 => FromAlternating([0.0792036964311957, 0.209515106613362, 0.353172906049774, -0.143851773179818, -0.0420650803577195]),
        6 => FromAlternating(
        [
            0.0502627644003922, 0.148816447901042, 0.413514300428344, -0.132385865767784, 0.0450798897943977,
            0.067307604692185, -0.188054853819569, 0.432666402578175, 0.541960678450780,
        ]),

        // s17odr8a of Kahan and Li, Math. Comp. 66 (1997).
        _ => FromSymmetricSteps(
        [
            0.13020248308889008, 0.56116298177510838, -0.38947496264484729, 0.15884190655515560, -0.39590389413323758,
            0.18453964097831571, 0.25837438768632205, 0.29501172360931030,
        ]),
    };

    /// <summary>Nyström methods: with a quadratic T fewer conditions bind, and the freedom buys a smaller error.</summary>
    private static double[] NystromFirstHalf(int order) => FromAlternating(order switch
    {
        // SRKN6b and SRKN11b of Blanes and Moan, table 3. They start with V.
        4 => [0.0829844064174052, 0.245298957184271, 0.396309801498368, 0.604872665711080, -0.0390563049223486],
        6 =>
        [
            0.0414649985182624, 0.123229775946271, 0.198128671918067, 0.290553797799558, -0.0400061921041533,
            -0.127049212625417, 0.0752539843015807, -0.246331761062075, -0.0115113874206879, 0.357208872795928,
        ],

        // A19 of Blanes, Casas and Escorihuela-Tomàs, Runge–Kutta–Nyström symplectic splitting methods of order 8 (2022). It starts with T.
        _ =>
        [
            0.0505805, 0.12947860656053673, 0.149999, 0.22225726009267114, -0.055179551077161557,
            -0.057751489332514720, 0.42375589883533795, -0.057831226210392491, -0.21349535358465905, 0.10308729743717536,
            -0.068076977457403262, -0.14081961255409077, 0.22791705697401344, 0.023446260349282628, -0.23537361938105891,
            0.13485451735668410, 0.38741386917987805, 0.028797382107377931,
        ],
    });

    /// <summary>From a_1, b_1, a_2, …, where a_1 = w_1, b_1 = w_1 + w_2, a_2 = w_2 + w_3.</summary>
    private static double[] FromAlternating(double[] lengths)
    {
        double last = 0;
        return Completed([.. lengths.Select(length => last = length - last)]);
    }

    private static double[] FromSymmetricSteps(double[] steps) => Completed([.. steps.SelectMany(step => new[] { step / 2, step / 2 })]);

    private static double[] Completed(double[] weights) => [.. weights, 0.5 - weights.Sum()];

    private static PartialFlow[] Build(Method method)
    {
        int backward = method is { IsNystrom: true, Order: 8 } ? 0 : 1;
        double[] half = method.IsNystrom ? NystromFirstHalf(method.Order) : FirstHalf(method.Parts == 1 ? 2 : method.Order);
        double[] weights = [.. half, .. Enumerable.Reverse(half)];
        var flows = new List<(int Part, double Length)>();
        for (int i = 0; i < weights.Length * method.Parts; i++)
        {
            int pass = i / method.Parts, part = pass % 2 != backward ? i % method.Parts : method.Parts - 1 - i % method.Parts;
            if (flows.Count > 0 && flows[^1].Part == part)
            {
                flows[^1] = (part, flows[^1].Length + weights[pass]);
            }
            else
            {
                flows.Add((part, weights[pass]));
            }
        }

        var timed = new PartialFlow[flows.Count];
        double time = 0;
        for (int i = 0; i < flows.Count; i++)
        {
            timed[i] = new(flows[i].Part, flows[i].Length, time);
            time += flows[i].Part == method.ClockPart ? flows[i].Length : 0;
        }

        return timed;
    }

    private readonly record struct Method(int Order, int Parts, int ClockPart, bool IsNystrom);
}
