package io.cypherflow.generate;

import io.cypherflow.ElementId;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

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
  private final GeneratedGraph graph;
  private long messages;

  private SocialGenerator(GeneratedGraph graph, int persons, long seed) {
    this.graph = graph;
    this.persons = persons;
    this.dice = new Dice(seed);
  }

  public static GeneratedSource of(int persons, long seed) {
    return new GeneratedSource(
        "social",
        graph -> {
          SocialGenerator generator = new SocialGenerator(graph, persons, seed);
          generator.declare();
          generator.writeWorld();
          for (int person = 0; person < persons; person++) {
            generator.writePerson(person);
          }
        });
  }

  private void declare() throws IOException {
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
    graph.declare(vertices, types);
  }

  private void writeWorld() throws IOException {
    for (int i = 0; i < CONTINENTS; i++) {
      graph.vertex("Continent", i, Dice.name(i));
    }
    writeNamed("Country", COUNTRIES, "isPartOf", "Continent", CONTINENTS);
    writeNamed("City", CITIES, "isPartOf", "Country", COUNTRIES);
    writeNamed("University", UNIVERSITIES, "isLocatedIn", "City", CITIES);
    writeNamed("Company", COMPANIES, "isLocatedIn", "Country", COUNTRIES);
    graph.vertex("TagClass", 0, Dice.name(0));
    for (int i = 1; i < TAG_CLASSES; i++) {
      graph.edge(
          graph.vertex("TagClass", i, Dice.name(i)),
          "isSubclassOf",
          graph.id("TagClass", dice.uniform(i)));
    }
    writeNamed("Tag", TAGS, "hasType", "TagClass", TAG_CLASSES);
  }

  private void writeNamed(String label, int count, String type, String parent, int parents)
      throws IOException {
    for (int i = 0; i < count; i++) {
      graph.edge(
          graph.vertex(label, i, Dice.name(i)), type, graph.id(parent, dice.zipf(parents, 3)));
    }
  }

  private void writePerson(int number) throws IOException {
    ElementId person =
        graph.vertex(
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
    graph.edge(
        person,
        "isLocatedIn",
        graph.id(
            "City", dice.chance(0.7) ? number / NEIGHBOURHOOD % CITIES : dice.zipf(CITIES, 5)));
    if (dice.chance(0.8)) {
      graph.edge(
          person,
          "studyAt",
          graph.id("University", dice.zipf(UNIVERSITIES, 5)),
          1995 + dice.uniform(15));
    }
    for (int company : dice.distinct(dice.uniform(4), () -> dice.zipf(COMPANIES, 5))) {
      graph.edge(person, "workAt", graph.id("Company", company), 1995 + dice.uniform(15));
    }
    for (int tag : dice.distinct(1 + dice.powerLaw(20, 100), () -> dice.zipf(TAGS, 5))) {
      graph.edge(person, "hasInterest", graph.id("Tag", tag));
    }
    int[] friends =
        Arrays.stream(dice.distinct(dice.powerLaw(22, 1000), () -> acquaintance(number)))
            .filter(friend -> friend != number)
            .toArray();
    for (int friend : friends) {
      graph.edge(person, "knows", graph.id("Person", friend), date());
    }
    ElementId forum = graph.vertex("Forum", number, "Wall of " + Dice.name(number), date());
    graph.edge(forum, "hasModerator", person);
    graph.edge(forum, "hasTag", graph.id("Tag", dice.zipf(TAGS, 5)));
    for (int member : dice.distinct(dice.powerLaw(60, 2000), () -> acquaintance(number))) {
      graph.edge(forum, "hasMember", graph.id("Person", member), date());
    }
    for (int posts = dice.powerLaw(26, 2000); posts > 0; posts--) {
      writeThread(forum, number, friends);
    }
  }

  private void writeThread(ElementId forum, int author, int[] friends) throws IOException {
    long time = date();
    List<ElementId> thread = new ArrayList<>(List.of(writeMessage("Post", author, time)));
    graph.edge(forum, "containerOf", thread.get(0));
    for (int replies = dice.powerLaw(2.1, 200); replies > 0; replies--) {
      int replier =
          friends.length > 0 && dice.chance(0.7)
              ? friends[dice.uniform(friends.length)]
              : acquaintance(author);
      time += dice.uniform((int) DAY);
      ElementId comment = writeMessage("Comment", replier, time);
      graph.edge(comment, "replyOf", thread.get(dice.uniform(thread.size())));
      thread.add(comment);
    }
  }

  private ElementId writeMessage(String label, int author, long time) throws IOException {
    String content = dice.sentence(1 + dice.powerLaw(10, 300));
    ElementId message =
        graph.vertex(
            label,
            messages++,
            time,
            BROWSERS.get(dice.zipf(BROWSERS.size(), 1)),
            content,
            content.length());
    graph.edge(message, "hasCreator", graph.id("Person", author));
    graph.edge(message, "isLocatedIn", graph.id("Country", dice.zipf(COUNTRIES, 3)));
    for (int tag : dice.distinct(dice.powerLaw(0.7, 10), () -> dice.zipf(TAGS, 5))) {
      graph.edge(message, "hasTag", graph.id("Tag", tag));
    }
    for (int fan : dice.distinct(dice.powerLaw(0.5, 500), () -> acquaintance(author))) {
      graph.edge(graph.id("Person", fan), "likes", message, time + dice.uniform((int) DAY));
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
}
