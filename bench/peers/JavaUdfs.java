import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** The workloads as Java UDFs. */
public final class JavaUdfs {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern LOG_LINE =
      Pattern.compile("^(\\S+) \\S+ \\S+ \\[([^\\]]+)\\] \"(\\S+) (\\S+) [^\"]*\" (\\d+) (\\d+)$");

  public static final class Arithmetic implements UDF2<Double, Double, Double> {
    public Double call(Double x, Double y) {
      return x * 1.5 + y;
    }
  }

  public static final class FullName implements UDF2<String, String, String> {
    public String call(String first, String last) {
      return first + " " + last;
    }
  }

  public static final class ParseLog implements UDF1<String, Row> {
    public Row call(String line) {
      Matcher match = LOG_LINE.matcher(line);
      if (!match.matches()) return null;
      return RowFactory.create(
          match.group(1), match.group(2), match.group(3), match.group(4),
          Integer.valueOf(match.group(5)), Integer.valueOf(match.group(6)));
    }
  }

  public static final class PriceOrder implements UDF1<String, Double> {
    public Double call(String json) throws IOException {
      JsonNode order = JSON.readTree(json);
      long cents = 0;
      for (JsonNode item : order.get("items")) {
        cents += item.get("quantity").asLong() * item.get("cents").asLong();
      }
      return cents * (100 - order.get("discount").asInt()) / 10_000.0;
    }
  }

  public static final class EditDistance implements UDF2<String, String, Integer> {
    public Integer call(String a, String b) {
      int[] costs = new int[b.length() + 1];
      for (int j = 0; j <= b.length(); j++) costs[j] = j;
      for (int i = 0; i < a.length(); i++) {
        char letter = a.charAt(i);
        int diagonal = costs[0];
        costs[0] = i + 1;
        for (int j = 0; j < b.length(); j++) {
          int replaced = diagonal + (letter == b.charAt(j) ? 0 : 1);
          diagonal = costs[j + 1];
          costs[j + 1] = Math.min(replaced, Math.min(diagonal, costs[j]) + 1);
        }
      }
      return costs[b.length()];
    }
  }

  public static final class CentsBySku implements UDF1<Seq<Row>, Map<String, Integer>> {
    public Map<String, Integer> call(Seq<Row> items) {
      Map<String, Integer> totals = new LinkedHashMap<>();
      for (Row item : CollectionConverters.asJava(items)) {
        totals.put(item.getString(0), item.getInt(1) * item.getInt(2));
      }
      return totals;
    }
  }
}
