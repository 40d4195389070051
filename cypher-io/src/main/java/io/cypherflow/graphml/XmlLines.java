package io.cypherflow.graphml;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.TransformerConfigurationException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.sax.SAXTransformerFactory;
import javax.xml.transform.sax.TransformerHandler;
import javax.xml.transform.stream.StreamResult;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.AttributesImpl;

/**
 * Writes GraphML's elements, one on each line. It uses SAX, because the JDK's StAX writer leaves
 * line breaks and tabs bare, which a parser turns into others.
 */
final class XmlLines {
  private final Writer out;
  private final TransformerHandler xml;

  XmlLines(Writer out) {
    this.out = out;
    try {
      xml =
          ((SAXTransformerFactory) TransformerFactory.newDefaultInstance()).newTransformerHandler();
    } catch (TransformerConfigurationException e) {
      throw new IllegalStateException(e);
    }
    xml.getTransformer().setOutputProperty(OutputKeys.METHOD, "xml");
    xml.getTransformer().setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
    xml.setResult(new StreamResult(out));
  }

  /**
   * Writes one element.
   *
   * @param attributes names and values in turn
   * @param data the texts of its {@code data} children, by their keys
   */
  void write(String tag, List<String> attributes, Map<String, String> data) throws IOException {
    try {
      out.write("    ");
      start(tag, attributes);
      for (Map.Entry<String, String> child : data.entrySet()) {
        start("data", List.of("key", child.getKey()));
        xml.characters(child.getValue().toCharArray(), 0, child.getValue().length());
        xml.endElement("", "data", "data");
      }
      xml.endElement("", tag, tag);
      out.write('\n');
    } catch (SAXException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void start(String tag, List<String> attributes) throws SAXException {
    AttributesImpl all = new AttributesImpl();
    for (int i = 0; i < attributes.size(); i += 2) {
      all.addAttribute("", attributes.get(i), attributes.get(i), "CDATA", attributes.get(i + 1));
    }
    xml.startElement("", tag, tag, all);
  }
}
