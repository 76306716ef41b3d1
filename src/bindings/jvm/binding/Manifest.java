package sparknode.binding_BUILD;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.util.List;
import java.util.Map;

/** A jar's manifest.json, which protocol-docs/packages.md describes. */
@JsonIgnoreProperties(ignoreUnknown = true)
final class Manifest {
  public List<String> sparkLines;
  public Map<String, String> settingVariables;
  public Map<String, String> refusedSettings;
  public String versionVariable;
  public String worker;

  /** The first release's manifests lack it. */
  public String workerVersion = "spark-node";

  public String[] files;
  public List<Function> functions;

  /** Whether its worker can take part in what the operator plans for aggregates. */
  boolean hasAggregateSteps() {
    return !workerVersion.matches("spark-node( 2)?");
  }

  @JsonIgnoreProperties(ignoreUnknown = true)
  static final class Function {
    public String exportName;
    public String displayName;
    public String kind;
    public String type;
    public String typeInStruct;
    public int evalType;
    public boolean deterministic;
    public byte[] command;
    public byte[] wrappedCommand;
  }
}
