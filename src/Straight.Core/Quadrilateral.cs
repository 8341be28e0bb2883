using System.Numerics;

namespace Straight;

/// <summary>Four corners, clockwise on the screen. A corner may be hidden, or lie outside the image.</summary>
/// <param name="TopLeft">The corner that lies furthest up and to the left.</param>
/// <param name="TopRight">The next.</param>
/// <param name="BottomRight">The next.</param>
/// <param name="BottomLeft">The last.</param>
/// <param name="Score">The length of border that speaks for it, less what speaks against it, in diagonals of the image.</param>
/// <param name="Aspect">Its true width over its true height, if it is a rectangle in space. NaN where the perspective does not tell.</param>
public readonly record struct Quadrilateral(Vector2 TopLeft, Vector2 TopRight, Vector2 BottomRight, Vector2 BottomLeft, float Score, float Aspect);
