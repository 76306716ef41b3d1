import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.File;
import java.util.ArrayList;
import java.util.Map;
import org.apache.spark.SecurityManager;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.k8s.KubernetesConf;
import org.apache.spark.deploy.k8s.submit.JavaMainAppResource;
import org.apache.spark.deploy.k8s.submit.KubernetesDriverBuilder;
import org.apache.spark.resource.ResourceProfile$;
import org.apache.spark.scheduler.cluster.k8s.KubernetesExecutorBuilder;
import scala.Option;
import scala.collection.JavaConverters;

/** Prints what Spark would ask Kubernetes for, given a pod template and a SparkApplication. */
public class Pods {
  public static void main(String[] files) throws Exception {
    ObjectMapper json = new ObjectMapper();
    JsonNode application = new YAMLMapper().readTree(new File(files[1])).get("spec");
    SparkConf conf =
        new SparkConf()
            .setAppName("job")
            .set("spark.kubernetes.container.image", application.get("image").asText())
            .set("spark.kubernetes.executor.podTemplateFile", files[0]);
    // Nothing connects: the client only parses the template.
    KubernetesClient client = new KubernetesClientBuilder().withConfig(Config.empty()).build();

    var executor =
        new KubernetesExecutorBuilder()
            .buildFromFeatures(
                KubernetesConf.createExecutorConf(
                    conf.clone().set("spark.driver.host", "localhost"),
                    "1",
                    "app",
                    Option.empty(),
                    0),
                new SecurityManager(conf, Option.empty(), null),
                client,
                ResourceProfile$.MODULE$.getOrCreateDefaultProfile(conf))
            .pod();
    var driver =
        new KubernetesDriverBuilder()
            .buildFromFeatures(
                KubernetesConf.createDriverConf(
                    conf,
                    "app",
                    new JavaMainAppResource(
                        Option.apply(application.get("mainApplicationFile").asText())),
                    application.get("mainClass").asText(),
                    json.treeToValue(application.get("arguments"), String[].class),
                    Option.<String>empty()),
                client);
    var resources = new ArrayList<Object>();
    resources.addAll(JavaConverters.seqAsJavaList(driver.driverPreKubernetesResources()));
    resources.addAll(JavaConverters.seqAsJavaList(driver.driverKubernetesResources()));
    var built =
        Map.of(
            "pod", executor.pod(),
            "executor", executor.container(),
            "driver", driver.pod().container(),
            "resources", resources);
    System.out.println(json.writeValueAsString(built));
    System.exit(0);
  }
}
