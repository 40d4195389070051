package io.cypherflow.generate;

import static java.util.Objects.requireNonNull;

import io.cypherflow.ElementId;
import io.cypherflow.gradoop.IndexedCsvWriter;
import io.cypherflow.gradoop.IndexedCsvWriter.Table;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.core.fs.Path;

/**
 * Writes a social network with LDBC SNB's labels and keys. Degrees follow power laws, names and
 * tags follow Zipf's law, and most friends are neighbours, so there are triangles. It keeps only
 * one person in memory at a time. Each person brings about 80 vertices and 420 edges.
 */
public final class SocialGenerator {
  private static final int CONTINENTS = 5;
  private static final int COUNTRIES = 50;
  private static final int CITIES = 500;
  private static final int UNIVERSITIES = 400;
  private static final int COMPANIES = 300;
  private static final int TAG_CLASSES = 40;
  private static final int TAGS = 4000;
  private static final int NEIGHBOURHOOD = 150;
  private static final long START = Instant.parse("2010-01-01T00:00:00Z").toEpochMilli();
  private static final long DAY = 86_400_000;
  private static final List<String> BROWSERS = List.of("Firefox", "Chrome", "Safari", "Opera");
  private static final List<String> LANGUAGES = List.of("en", "zh", "es", "de", "fr", "pt");

  private final int persons;
  private final Dice dice;
  private final Map<String, Table> tables = new HashMap<>();

  /** The last four bytes of each label's ids. */
  private final Map<String, Integer> codes = new HashMap<>();

  private long edges;
  private long messages;

  private SocialGenerator(int persons, long seed) {
    this.persons = persons;
    this.dice = new Dice(seed);
  }

  public static void write(Path folder, int persons, long seed) throws IOException {
    try (IndexedCsvWriter out = new IndexedCsvWriter(folder, "social")) {
      SocialGenerator generator = new SocialGenerator(persons, seed);
      generator.declare(out);
      generator.writeWorld();
      for (int person = 0; person < persons; person++) {
        generator.writePerson(person);
      }
    }
  }

  private void declare(IndexedCsvWriter out) throws IOException {
    String message = "id:long,creationDate:long,browserUsed:string,content:string,length:int";
    Map<String, String> vertices = new TreeMap<>();
    Stream.of("Continent", "Country", "City", "University", "Company", "TagClass", "Tag")
        .forEach(label -> vertices.put(label, "id:long,name:string"));
    vertices.put(
        "Person",
        "id:long,firstName:string,lastName:string,gender:string,birthday:long,creationDate:long,speaks:list:string");
    vertices.put("Forum", "id:long,title:string,creationDate:long");
    vertices.put("Post", message);
    vertices.put("Comment", message);
    for (Map.Entry<String, String> label : vertices.entrySet()) {
      tables.put(label.getKey(), out.vertices(label.getKey(), label.getValue()));
      codes.put(label.getKey(), codes.size() + 1);
    }
    Map<String, String> types = new TreeMap<>();
    Stream.of(
            "isPartOf",
            "isLocatedIn",
            "isSubclassOf",
            "hasType",
            "hasInterest",
            "hasModerator",
            "containerOf",
            "hasCreator",
            "hasTag",
            "replyOf")
        .forEach(type -> types.put(type, ""));
    types.putAll(
        Map.of(
            "knows",
            "creationDate:long",
            "likes",
            "creationDate:long",
            "hasMember",
            "joinDate:long",
            "studyAt",
            "classYear:int",
            "workAt",
            "workFrom:int"));
    for (Map.Entry<String, String> type : types.entrySet()) {
      tables.put(type.getKey(), out.edges(type.getKey(), type.getValue()));
    }
  }

  private void writeWorld() throws IOException {
    for (int i = 0; i < CONTINENTS; i++) {
      vertex("Continent", i, Dice.name(i));
    }
    writeNamed("Country", COUNTRIES, "isPartOf", "Continent", CONTINENTS);
    writeNamed("City", CITIES, "isPartOf", "Country", COUNTRIES);
    writeNamed("University", UNIVERSITIES, "isLocatedIn", "City", CITIES);
    writeNamed("Company", COMPANIES, "isLocatedIn", "Country", COUNTRIES);
    vertex("TagClass", 0, Dice.name(0));
    for (int i = 1; i < TAG_CLASSES; i++) {
      edge(vertex("TagClass", i, Dice.name(i)), "isSubclassOf", id("TagClass", dice.uniform(i)));
    }
    writeNamed("Tag", TAGS, "hasType", "TagClass", TAG_CLASSES);
  }

  private void writeNamed(String label, int count, String type, String parent, int parents)
      throws IOException {
    for (int i = 0; i < count; i++) {
      edge(vertex(label, i, Dice.name(i)), type, id(parent, dice.zipf(parents, 3)));
    }
  }

  private void writePerson(int number) throws IOException {
    ElementId person =
        vertex(
            "Person",
            number,
            Dice.name(dice.zipf(2000, 2)),
            Dice.name(dice.zipf(5000, 5)),
            dice.chance(0.5) ? "female" : "male",
            START - DAY * (6000 + dice.uniform(15_000)),
            date(),
            Arrays.stream(dice.distinct(2, () -> dice.zipf(LANGUAGES.size(), 1)))
                .mapToObj(LANGUAGES::get)
                .toList());
    edge(
        person,
        "isLocatedIn",
        id("City", dice.chance(0.7) ? number / NEIGHBOURHOOD % CITIES : dice.zipf(CITIES, 5)));
    if (dice.chance(0.8)) {
      edge(
          person, "studyAt", id("University", dice.zipf(UNIVERSITIES, 5)), 1995 + dice.uniform(15));
    }
    for (int company : dice.distinct(dice.uniform(4), () -> dice.zipf(COMPANIES, 5))) {
      edge(person, "workAt", id("Company", company), 1995 + dice.uniform(15));
    }
    for (int tag : dice.distinct(1 + dice.powerLaw(20, 100), () -> dice.zipf(TAGS, 5))) {
      edge(person, "hasInterest", id("Tag", tag));
    }
    int[] friends =
        Arrays.stream(dice.distinct(dice.powerLaw(22, 1000), () -> acquaintance(number)))
            .filter(friend -> friend != number)
            .toArray();
    for (int friend : friends) {
      edge(person, "knows", id("Person", friend), date());
    }
    ElementId forum = vertex("Forum", number, "Wall of " + Dice.name(number), date());
    edge(forum, "hasModerator", person);
    edge(forum, "hasTag", id("Tag", dice.zipf(TAGS, 5)));
    for (int member : dice.distinct(dice.powerLaw(60, 2000), () -> acquaintance(number))) {
      edge(forum, "hasMember", id("Person", member), date());
    }
    for (int posts = dice.powerLaw(26, 2000); posts > 0; posts--) {
      writeThread(forum, number, friends);
    }
  }

  private void writeThread(ElementId forum, int author, int[] friends) throws IOException {
    long time = date();
    List<ElementId> thread = new ArrayList<>(List.of(writeMessage("Post", author, time)));
    edge(forum, "containerOf", thread.get(0));
    for (int replies = dice.powerLaw(2.1, 200); replies > 0; replies--) {
      int replier =
          friends.length > 0 && dice.chance(0.7)
              ? friends[dice.uniform(friends.length)]
              : acquaintance(author);
      time += dice.uniform((int) DAY);
      ElementId comment = writeMessage("Comment", replier, time);
      edge(comment, "replyOf", thread.get(dice.uniform(thread.size())));
      thread.add(comment);
    }
  }

  private ElementId writeMessage(String label, int author, long time) throws IOException {
    String content = dice.sentence(1 + dice.powerLaw(10, 300));
    ElementId message =
        vertex(
            label,
            messages++,
            time,
            BROWSERS.get(dice.zipf(BROWSERS.size(), 1)),
            content,
            content.length());
    edge(message, "hasCreator", id("Person", author));
    edge(message, "isLocatedIn", id("Country", dice.zipf(COUNTRIES, 3)));
    for (int tag : dice.distinct(dice.powerLaw(0.7, 10), () -> dice.zipf(TAGS, 5))) {
      edge(message, "hasTag", id("Tag", tag));
    }
    for (int fan : dice.distinct(dice.powerLaw(0.5, 500), () -> acquaintance(author))) {
      edge(id("Person", fan), "likes", message, time + dice.uniform((int) DAY));
    }
    return message;
  }

  /** Mostly a neighbour, and else someone well known. */
  private int acquaintance(int person) {
    return dice.chance(0.7)
        ? Math.floorMod(person - NEIGHBOURHOOD / 2 + dice.uniform(NEIGHBOURHOOD), persons)
        : dice.zipf(persons, 1 + persons / 200);
  }

  private long date() {
    return START + DAY * dice.uniform(1000) + dice.uniform((int) DAY);
  }

  /**
   * The number is scrambled, so that ids spread like Gradoop's random ones and not like a counter.
   */
  private ElementId id(String label, long number) {
    return new ElementId(number * 0x9E3779B97F4A7C15L, codes.getOrDefault(label, 0));
  }

  private ElementId vertex(String label, long number, Object... values) throws IOException {
    ElementId id = id(label, number);
    requireNonNull(tables.get(label))
        .vertex(id, Stream.concat(Stream.of(number), Arrays.stream(values)).toArray());
    return id;
  }

  private void edge(ElementId source, String type, ElementId target, Object... values)
      throws IOException {
    requireNonNull(tables.get(type)).edge(id(type, edges++), source, target, values);
  }
}
