package dev.lockstep.cli.internal.page;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Places a directed graph in rows, from top to bottom, by Sugiyama's method. Boxes take the even
 * rows. An arrow has a cell in each row that it crosses, and the first of these holds its label, so
 * that nothing overlaps.
 */
final class LayeredLayout {
  private static final int SWEEPS = 8;
  private static final double GAP = 14;

  /** Past this many cells, long arrows go straight, so that any graph is placed within a second. */
  private static final int MAX_CELLS = 50_000;

  /** A place in a row, for a box, a label or an arrow that passes. */
  static final class Cell {
    final double width;
    final double height;
    final List<Cell> above = new ArrayList<>();
    final List<Cell> below = new ArrayList<>();
    int row;

    /** The centre. */
    double x;

    double y;
    private double wanted;
    private int index;
    private final List<Route> leaving = new ArrayList<>();

    Cell(double width, double height) {
      this.width = width;
      this.height = height;
    }
  }

  /** An arrow. */
  static final class Route {
    final Cell from;
    final Cell to;
    final Cell label;

    /** The cells that it visits, from top to bottom. */
    final List<Cell> cells = new ArrayList<>();

    /** Whether it closes a cycle, and so points upwards. */
    boolean reversed;

    Route(Cell from, Cell to, Cell label) {
      this.from = from;
      this.to = to;
      this.label = label;
    }

    private Cell top() {
      return reversed ? to : from;
    }

    private Cell bottom() {
      return reversed ? from : to;
    }
  }

  private final List<List<Cell>> rows = new ArrayList<>();
  final double width;
  final double height;

  /** Gives every cell its place, and every route its cells. */
  LayeredLayout(List<Cell> boxes, List<Route> routes) {
    rank(boxes, routes);
    boxes.forEach(this::enter);
    long span = routes.stream().mapToLong(route -> route.bottom().row - route.top().row).sum();
    routes.forEach(route -> thread(route, span <= MAX_CELLS));
    rows.forEach(row -> arrange(row, true, false));
    for (int sweep = 0; sweep < 2 * SWEEPS; sweep++) {
      boolean down = sweep % 2 == 1;
      for (int index = 0; index < rows.size(); index++) {
        arrange(rows.get(down ? index : rows.size() - 1 - index), down, sweep < SWEEPS);
      }
    }
    List<Cell> all = rows.stream().flatMap(List::stream).toList();
    double left = all.stream().mapToDouble(cell -> cell.x - cell.width / 2).min().orElse(0);
    all.forEach(cell -> cell.x += GAP - left);
    width = GAP + all.stream().mapToDouble(cell -> cell.x + cell.width / 2).max().orElse(0);
    double top = GAP;
    for (List<Cell> row : rows) {
      double rowHeight = row.stream().mapToDouble(cell -> cell.height).max().orElse(0);
      double spread =
          row.stream()
              .flatMapToDouble(
                  cell -> cell.below.stream().mapToDouble(next -> Math.abs(next.x - cell.x)))
              .max()
              .orElse(0);
      for (Cell cell : row) {
        cell.y = top + rowHeight / 2;
      }
      top += rowHeight + GAP + Math.min(3 * GAP, spread / 8); // Slanting arrows need more room.
    }
    height = top;
  }

  /**
   * Puts each box below all that feed it, and then each source just above its first reader. People
   * list blocks along the signal's path, so an arrow of a cycle that goes back in the list points
   * up.
   */
  private static void rank(List<Cell> boxes, List<Route> routes) {
    for (int index = 0; index < boxes.size(); index++) {
      boxes.get(index).index = index;
    }
    routes.forEach(route -> route.from.leaving.add(route));
    Map<Cell, Set<Cell>> downstream = new HashMap<>();
    for (Route route : routes) {
      route.reversed =
          route.to.index <= route.from.index
              && downstream
                  .computeIfAbsent(route.to, box -> walk(box, new HashSet<>(), new ArrayDeque<>()))
                  .contains(route.from);
    }
    boxes.forEach(box -> box.leaving.clear());
    routes.stream()
        .filter(route -> !route.from.equals(route.to))
        .forEach(route -> route.top().leaving.add(route));
    Set<Cell> seen = new HashSet<>();
    Deque<Cell> order = new ArrayDeque<>();
    boxes.forEach(box -> walk(box, seen, order));
    for (Cell box : order) {
      box.leaving.forEach(route -> route.bottom().row = Math.max(route.bottom().row, box.row + 2));
    }
    for (Cell box : boxes) {
      if (box.row == 0) {
        box.row = box.leaving.stream().mapToInt(route -> route.bottom().row - 2).min().orElse(0);
      }
    }
  }

  /** Walks depth first, and puts each new box before all that it leads to. */
  private static Set<Cell> walk(Cell box, Set<Cell> seen, Deque<Cell> order) {
    if (seen.add(box)) {
      for (Route route : box.leaving) {
        walk(route.from.equals(box) ? route.to : route.from, seen, order);
      }
      order.addFirst(box);
    }
    return seen;
  }

  private void thread(Route route, boolean throughEveryRow) {
    route.cells.add(route.top());
    route.label.row = route.top().row + 1;
    route.cells.add(enter(route.label));
    for (int row = route.label.row + 1; throughEveryRow && row < route.bottom().row; row++) {
      Cell passing = new Cell(0, 0);
      passing.row = row;
      route.cells.add(enter(passing));
    }
    route.cells.add(route.bottom());
    for (int index = 1; index < route.cells.size(); index++) {
      route.cells.get(index - 1).below.add(route.cells.get(index));
      route.cells.get(index).above.add(route.cells.get(index - 1));
    }
  }

  private Cell enter(Cell cell) {
    while (rows.size() <= cell.row) {
      rows.add(new ArrayList<>());
    }
    rows.get(cell.row).add(cell);
    return cell;
  }

  /**
   * Moves a row's cells as near to their neighbours' mean as they can be without touching. That is
   * an isotonic regression, solved by pooling adjacent violators.
   */
  private static void arrange(List<Cell> row, boolean byAbove, boolean reorder) {
    for (Cell cell : row) {
      List<Cell> neighbours = byAbove ? cell.above : cell.below;
      cell.wanted = neighbours.stream().mapToDouble(other -> other.x).average().orElse(cell.x);
    }
    if (reorder) {
      row.sort(Comparator.comparingDouble(cell -> cell.wanted));
    }
    double[] packed = new double[row.size()];
    double[] sums = new double[row.size()];
    int[] counts = new int[row.size()];
    int pools = 0;
    for (int index = 0; index < row.size(); index++) {
      Cell cell = row.get(index);
      packed[index] =
          index == 0 ? 0 : packed[index - 1] + GAP + (row.get(index - 1).width + cell.width) / 2;
      sums[pools] = cell.wanted - packed[index];
      counts[pools++] = 1;
      while (pools > 1
          && sums[pools - 2] / counts[pools - 2] > sums[pools - 1] / counts[pools - 1]) {
        pools--;
        sums[pools - 1] += sums[pools];
        counts[pools - 1] += counts[pools];
      }
    }
    for (int pool = 0, index = 0; pool < pools; pool++) {
      for (int member = 0; member < counts[pool]; member++, index++) {
        row.get(index).x = packed[index] + sums[pool] / counts[pool];
      }
    }
  }
}
