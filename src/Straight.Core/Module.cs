using System.Runtime.CompilerServices;

// Clearing the many small structs of the inner loops takes time. So a stackalloc starts undefined.
[module: SkipLocalsInit]
