package sparknode.binding_BUILD;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.util.Utils;

/** Only one jar's classes are used, so they read the manifests of all. */
final class Manifests {
  private static final String PATH = "sparknode/manifest.json";
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private Manifests() {}

  static Collection<FunctionBuilder> functions() {
    Map<String, FunctionBuilder> builders = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Set<JsonNode> seen = new HashSet<>();
    try {
      for (URL url : Collections.list(Utils.getContextOrSparkClassLoader().getResources(PATH))) {
        JsonNode json = read(url);
        // One jar may be on the class path twice.
        if (!seen.add(json)) continue;
        Manifest manifest = JSON.treeToValue(json, Manifest.class);
        for (Manifest.Function function : manifest.functions) {
          add(new FunctionBuilder(manifest, function), url, builders);
        }
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
    return builders.values();
  }

  private static JsonNode read(URL url) throws IOException {
    try (InputStream bytes = url.openStream()) {
      JsonNode manifest = JSON.readTree(bytes);
      if (manifest.path("format").intValue() == FORMAT) return manifest;
      throw new IllegalStateException(
          String.format(
              "[ERR_FORMAT_VERSION] %s is in package format %s, and the job's first spark-node jar "
                  + "reads format %s. Build all the jars with one release of spark-node.",
              url, manifest.get("format"), FORMAT));
    }
  }

  private static void add(FunctionBuilder builder, URL url, Map<String, FunctionBuilder> builders) {
    if (builders.put(builder.name(), builder) == null) return;
    throw new IllegalStateException(
        String.format(
            "[ERR_INVALID_ARGUMENT] Two spark-node jars export %s. The second is %s. Rename one of "
                + "the exports, or drop one jar.",
            builder.name(), url));
  }
}
