package io.cypherflow;

import io.cypherflow.values.Points;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.NullMarked;

/**
 * A point in one of four coordinate reference systems.
 *
 * @param srid 4326 or 4979 for WGS 84 in two or three dimensions, and 7203 or 9157 for Cartesian
 *     ones
 * @param coordinates x, y and perhaps z; in WGS 84 those are longitude, latitude and height
 */
@NullMarked
public record CypherPoint(int srid, List<Double> coordinates) implements Serializable {
  /** Copies the coordinates, and refuses those that the system does not have. */
  public CypherPoint {
    // Adding zero turns -0.0 into 0.0.
    coordinates = coordinates.stream().map(coordinate -> coordinate + 0.0).toList();
    Points.check(srid, coordinates);
  }

  /** As Cypher's {@code toString} gives it. */
  @Override
  public String toString() {
    return "point({x: "
        + coordinates.get(0)
        + ", y: "
        + coordinates.get(1)
        + (coordinates.size() > 2 ? ", z: " + coordinates.get(2) : "")
        + ", crs: '"
        + Points.field(this, "crs")
        + "'})";
  }
}
