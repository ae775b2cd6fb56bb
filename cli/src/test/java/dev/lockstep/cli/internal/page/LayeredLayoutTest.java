package dev.lockstep.cli.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lockstep.cli.internal.page.LayeredLayout.Cell;
import dev.lockstep.cli.internal.page.LayeredLayout.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayeredLayoutTest {
  @ParameterizedTest
  @CsvSource({"1,1", "2,0", "5,12", "20,25", "60,150", "400,1500"})
  void nothingOverlapsAndOnlyArrowsThatCloseACyclePointUp(int boxCount, int arrowCount) {
    Random random = new Random(boxCount);
    List<Cell> boxes = new ArrayList<>();
    for (int n = 0; n < boxCount; n++) {
      boxes.add(new Cell(40 + random.nextInt(200), 48));
    }
    List<Route> routes = new ArrayList<>();
    for (int n = 0; n < arrowCount; n++) {
      Cell label = new Cell(30 + random.nextInt(100), 24 + random.nextInt(30));
      routes.add(
          new Route(
              boxes.get(random.nextInt(boxCount)), boxes.get(random.nextInt(boxCount)), label));
    }
    LayeredLayout layout = new LayeredLayout(boxes, routes);

    List<Cell> all = new ArrayList<>(boxes);
    routes.forEach(route -> all.add(route.label));
    assertThat(routes).allMatch(route -> route.reversed == (route.to.y <= route.from.y));
    assertThat(all)
        .allMatch(a -> a.x >= a.width / 2 && a.x + a.width / 2 <= layout.width)
        .allMatch(a -> a.y >= a.height / 2 && a.y + a.height / 2 <= layout.height)
        .allMatch(a -> all.stream().filter(b -> overlap(a, b)).count() == 1);
  }

  private static boolean overlap(Cell a, Cell b) {
    return Math.abs(a.x - b.x) < (a.width + b.width) / 2
        && Math.abs(a.y - b.y) < (a.height + b.height) / 2;
  }
}
