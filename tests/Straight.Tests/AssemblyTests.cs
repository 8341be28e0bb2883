using System.Numerics;
using CsCheck;
using Straight.Assembly;
using Straight.Geometry;
using Straight.Pixels;
using Straight.Runtime;

namespace Straight.Tests;

[TestClass]
public sealed class AssemblyTests
{
    [TestMethod]
    public void JoiningMendsPiecesThatMeetAndNoOthers()
    {
        var arena = new Arena();
        Piece[] pieces = [Level(10, 110, 50), Level(111, 170, 50.2f), Level(176, 220, 50), Level(9, 0, 50)];
        Span<Piece> joined = new Joining(arena, new WorkerTeam(new ProgressReporter()), 0)
            .Join(pieces, new(300, 100), 1, new Settings(new()));
        Assert.AreEqual(3, joined.Length);
        Assert.AreEqual(
            0, Vector2.Distance(joined[0].Start, new(10, 50)) + Vector2.Distance(joined[0].End, new(170, 50.2f)), 0.3);
        Assert.AreEqual(60, joined[0].Evidence, 0.1);
        arena.Release();

        static Piece Level(float from, float to, float y) => new(new(from, y), new(to, y), 30, 2, 1);
    }

    [TestMethod]
    [DataRow(DetectionMode.Strokes, 1)]
    [DataRow(DetectionMode.Edges, 2)]
    public void APieceThatRunsBackAlongAnotherRepeatsAStrokeButNotAnEdge(DetectionMode mode, int expected)
    {
        var arena = new Arena();
        var team = new WorkerTeam(new ProgressReporter());
        Piece[] pieces = [new(new(190, 10), new(10, 190), 30, 2, 1), new(new(80, 120.5f), new(120, 80.5f), 20, 2, 1)];
        Span<Piece> joined = mode == DetectionMode.Strokes ? new Strokes.StrokeRepeats(arena, team).Remove(pieces, new(200, 200))
            : new Joining(arena, team, 0).Join(pieces, new(200, 200), 1, new Settings(new()));
        Assert.AreEqual(expected, joined.Length);
        Assert.AreEqual(180 * Math.Sqrt(2), joined[0].Length, 0.01);
        arena.Release();
    }

    [TestMethod]
    public void AFewPiecesHaveTheSameOverlapsAsAmongMany() => Gen.Int.ForAll(10, static seed =>
    {
        var (random, arena) = (new Random(seed), new Arena());
        var overlaps = new Overlaps(arena, new WorkerTeam(new ProgressReporter()));
        Piece[] pieces = [.. Enumerable.Range(0, FewLines.Most + 1).Select(_ => Any())];
        var others = new NativeList<Piece>(arena);
        pieces.Select(_ => Any()).ToArray().CopyTo(others.Extend(pieces.Length));
        int[] amongFew = Members(pieces[..20]);
        Assert.IsNotEmpty(amongFew);
        CollectionAssert.AreEqual(Members(pieces), amongFew);
        arena.Release();

        Piece Any()
        {
            Segment line = Canvas.Through(random.Next(80, 120), random.Next(80, 120), random.Next(40), random.Next(20, 150));
            return new Piece(new(line.X1, line.Y1), new(line.X2, line.Y2), 30, 2, 1);
        }

        int[] Members(Piece[] asked)
        {
            overlaps.Find(asked, others, new(200, 200), 4, eitherWay: false);
            return [.. Enumerable.Range(0, 20).SelectMany(number => overlaps.Of(number, others.Span).ToArray().Select(member => member.Number))];
        }
    });

    [TestMethod]
    public void TheGridFindsEveryNearLineWithinTwentyDegrees() =>
        Gen.Select(Gen.Double[0, 360], Gen.Double[-19.9, 19.9], Gen.Bool).ForAll(300, draw =>
        {
            (double degrees, double turn, bool opposed) = draw;
            Segment line = Canvas.Through(200, 200, degrees, 300),
                other = Canvas.Through(200, 200, degrees + turn + (opposed ? 180 : 0), 8);
            var arena = new Arena();
            var grid = new PieceGrid(arena);
            grid.Reset(new(400, 400), [], 20, eitherWay: opposed);
            grid.Add(0, new(line.X1, line.Y1), new(line.X2, line.Y2), 2);
            Assert.AreEqual(1, grid.AtEnds(new(other.X1, other.Y1), new(other.X2, other.Y2), new(arena)).Length);
            arena.Release();
        });
}
