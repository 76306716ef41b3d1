import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.apache.hadoop.metrics2.lib.DefaultMetricsSystem;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.nodemanager.NodeManager;
import org.apache.hadoop.yarn.server.resourcemanager.ResourceManager;

/**
 * A ResourceManager and a NodeManager in one JVM, until stdin ends. It answers each line there,
 * "status NAME" or "kill NAME", with "ANSWER" and the application's id, state and final status.
 */
public class Yarn {
  public static void main(String[] args) throws Exception {
    DefaultMetricsSystem.setMiniClusterMode(true);
    ResourceManager resourceManager = new ResourceManager();
    resourceManager.init(new YarnConfiguration());
    resourceManager.start();
    NodeManager nodeManager = new NodeManager();
    nodeManager.init(new YarnConfiguration());
    nodeManager.start();
    YarnClient client = YarnClient.createYarnClient();
    client.init(new YarnConfiguration());
    client.start();
    while (client.getNodeReports(NodeState.RUNNING).isEmpty()) Thread.sleep(100);
    System.out.println("ANSWER ready");

    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String line = input.readLine(); line != null; line = input.readLine()) {
      String[] words = line.split(" ", 2);
      String answer = "";
      for (ApplicationReport report : client.getApplications()) {
        if (!report.getName().equals(words[1])) continue;
        if (words[0].equals("kill")) client.killApplication(report.getApplicationId());
        answer =
            report.getApplicationId()
                + " "
                + report.getYarnApplicationState()
                + " "
                + report.getFinalApplicationStatus();
      }
      System.out.println("ANSWER " + answer);
    }
    Runtime.getRuntime().halt(0);
  }
}
