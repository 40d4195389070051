package io.cypherflow.graphml;

import io.cypherflow.CypherException;
import io.cypherflow.files.ByteCounter;
import io.cypherflow.files.Storage;
import io.cypherflow.values.Errors;
import io.cypherflow.values.Limits;
import java.util.MissingResourceException;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Steps through XML with DTDs and entities off, and with bounds on what a file can make it hold.
 */
final class XmlCursor implements AutoCloseable {
  /** The parser holds a whole tag or comment, in several copies. */
  private static final int MAX_MARKUP = 8 << 20;

  private final String file;
  private final ByteCounter bytes;
  private final XMLStreamReader xml;
  private long bytesBefore;
  private int depth;

  XmlCursor(Path path) {
    file = Storage.name(path);
    bytes =
        new ByteCounter(
            Storage.reading(path, () -> Storage.openAt(path, 0)),
            () -> bytesBefore + MAX_MARKUP,
            "a tag or a comment is longer than " + (MAX_MARKUP >> 20) + " MB");
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // The JDK counts each &amp; of a file against these, and no other entity is ever expanded.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    try {
      xml = factory.createXMLStreamReader(bytes);
    } catch (XMLStreamException e) {
      IOUtils.closeQuietly(bytes);
      throw malformed(e);
    }
  }

  /** Moves to the next child of the open element, or past its end if there is none. */
  boolean nextChild() {
    int event = next();
    while (event != XMLStreamConstants.START_ELEMENT
        && event != XMLStreamConstants.END_ELEMENT
        && event != XMLStreamConstants.END_DOCUMENT) {
      event = next();
    }
    return event == XMLStreamConstants.START_ELEMENT;
  }

  /** Moves past the end of the open element, and gives its text. Null if it has children. */
  @Nullable String text() {
    StringBuilder text = new StringBuilder();
    boolean plain = true;
    for (int level = depth; depth >= level; ) {
      int event = next();
      plain &= event != XMLStreamConstants.START_ELEMENT;
      if (plain
          && (event == XMLStreamConstants.CHARACTERS
              || event == XMLStreamConstants.CDATA
              || event == XMLStreamConstants.SPACE)) {
        if (text.length() + xml.getTextLength() > Limits.STRING) {
          throw broken("a value is longer than " + Limits.text(Limits.STRING) + " characters");
        }
        text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
      }
    }
    return plain ? text.toString() : null;
  }

  void skip() {
    for (int level = depth; depth >= level; ) {
      next();
    }
  }

  private int next() {
    try {
      bytesBefore = bytes.count();
      int event = xml.next();
      depth +=
          event == XMLStreamConstants.START_ELEMENT
              ? 1
              : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
      if (depth > Limits.NESTING) {
        throw broken("elements nest more than " + Limits.NESTING + " deep");
      } else if (event == XMLStreamConstants.ENTITY_REFERENCE) {
        throw broken("entities are not read. Replace them by their text");
      }
      return event;
    } catch (XMLStreamException e) {
      throw malformed(e);
    } catch (MissingResourceException e) {
      // The JDK has no message for some faults in a DTD.
      throw broken("its DTD is broken");
    }
  }

  String name() {
    return xml.getLocalName();
  }

  @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  int line() {
    return xml.getLocation().getLineNumber();
  }

  CypherException broken(String cause) {
    return Errors.data("Cannot read " + file + ", line " + line() + ": " + cause + ".");
  }

  private CypherException malformed(XMLStreamException e) {
    String place = e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNumber();
    Throwable cause = e.getNestedException();
    return Errors.data(
        "Cannot read "
            + file
            + place
            + ": "
            + (cause != null
                ? cause.getMessage()
                : String.valueOf(e.getMessage())
                    .replaceFirst("(?s)^ParseError.*?Message: ", "")
                    .replace(
                        "was referenced, but not declared.",
                        "is used, and entities are not read. Replace it by its text.")));
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(bytes);
  }
}
