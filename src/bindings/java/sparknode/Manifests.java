package sparknode;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.util.Utils;

/** Only one jar's classes are loaded, so they read the manifests of all. */
final class Manifests {
  private static final String PATH = "sparknode/manifest.json";
  private static final int FORMAT = 1;

  private Manifests() {}

  static FunctionBuilder[] functions() {
    Map builders = new TreeMap(String.CASE_INSENSITIVE_ORDER);
    Set seen = new HashSet();
    try {
      Enumeration urls = Utils.getContextOrSparkClassLoader().getResources(PATH);
      while (urls.hasMoreElements()) {
        URL url = (URL) urls.nextElement();
        Map manifest = read(url);
        // One jar may be on the class path twice.
        if (seen.add(manifest)) addFunctions(manifest, url, builders);
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
    return (FunctionBuilder[]) builders.values().toArray(new FunctionBuilder[0]);
  }

  private static Map read(URL url) throws IOException {
    Map manifest = (Map) new ObjectMapper().readValue(url.openStream(), Map.class);
    if (!Integer.valueOf(FORMAT).equals(manifest.get("format"))) {
      throw new IllegalStateException(
          "[ERR_FORMAT_VERSION] " + url + " is in package format " + manifest.get("format")
              + ", and the job's first spark-node jar reads format " + FORMAT
              + ". Build all the jars with one release of spark-node.");
    }
    return manifest;
  }

  private static void addFunctions(Map manifest, URL url, Map builders) {
    for (Object function : (List) manifest.get("functions")) {
      FunctionBuilder builder = new FunctionBuilder(manifest, (Map) function);
      if (builders.put(builder.name(), builder) != null) {
        throw new IllegalStateException(
            "[ERR_INVALID_ARGUMENT] Two spark-node jars export " + builder.name()
                + ". The second is " + url + ". Rename one of the exports, or drop one jar.");
      }
    }
  }
}
