namespace HJ.SourceGen.Algebra;

/// <summary>What a node computes from its operands A, B, C and its number K.</summary>
internal enum Op
{
    /// <summary>K.</summary>
    Constant,

    /// <summary>A free variable.</summary>
    Symbol,

    /// <summary>K·A.</summary>
    Scale,

    /// <summary>A + K·B, or A + K without B.</summary>
    Add,

    /// <summary>A·B.</summary>
    Multiply,

    /// <summary>A^K, where K is −1 or no integer.</summary>
    Power,

    /// <summary>1 where A &lt; B, else 0.</summary>
    Less,

    /// <summary>1 where A = B, else 0.</summary>
    Equal,

    /// <summary>B where A is not 0, else C.</summary>
    Select,

    /// <summary>A, rounded once: no factor moves across it. Only a kernel's last stage has these, so it has no derivative.</summary>
    Seal,

    /// <summary>A list that starts with A and goes on with B. It has no value of its own.</summary>
    Pair,

    /// <summary>The outside function K of the list A: whether it is needed, its arguments, and the owner.</summary>
    Call,

    /// <summary>The last item of the list A. Before it stand its arguments, each followed by the derivative by that argument.</summary>
    Sloped,

    /// <summary>The <see cref="WholeOp"/> K of two whole numbers.</summary>
    Whole,

    /// <summary>The whole number at the address A of the layout, which has a system's sizes and lists of indices.</summary>
    Word,

    /// <summary>The index of the loop number K, from A up to before B, inside the scope C.</summary>
    Loop,

    /// <summary>The index A, in the iterations in which B holds.</summary>
    Where,

    /// <summary>Σ B over the iterations of the scope A.</summary>
    Sum,

    /// <summary>The largest |B| over the iterations of the scope A.</summary>
    Largest,

    /// <summary>C + K·A where 0 ≤ A &lt; B, else 0: the start of an item in a <see cref="Stripe"/>.</summary>
    Item,

    /// <summary>A + K, in an array of length B.</summary>
    Address,

    /// <summary>The element of the array A at the address B.</summary>
    Get,

    /// <summary>The array that has B at the address A, and is 0 elsewhere.</summary>
    Put,

    /// <summary>The address A in a recurrence's array. K is its place in the order of the program, and B says whether it is used.</summary>
    Slot,

    /// <summary>The array number K that a recurrence is solved for, as its own terms read it.</summary>
    Unknown,

    /// <summary>The array that solves A = B, where the terms of B are taken forward if K is 1, and backward if it is −1.</summary>
    Recurrence,

    /// <summary>The whole number K of the dry run, in the iteration number A of its loop. Only reading has these.</summary>
    Recorded,

    /// <summary>The place in the frame of the real number K of the dry run, likewise.</summary>
    RecordedAt,

    /// <summary>The formula A, which the dry run may work out instead as B; it must if K is 1. Only reading has these.</summary>
    Once,

    /// <summary>The report number K of the list A of whole numbers. It has no value, and sums as an array does.</summary>
    Check,

    // The rest are the functions of these names in System.Math.
    Pow,
    Atan2,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Exp,
    Log,
    Cbrt,
    Floor,
    Round,
}
