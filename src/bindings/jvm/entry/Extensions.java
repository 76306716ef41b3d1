package sparknode;

import org.apache.spark.sql.SparkSessionExtensions;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;
import sparknode.binding_BUILD.Registration;

/**
 * What spark.sql.extensions names. Of a job's jars, the first to have a class of this name gives it
 * to all. Every other class has its build in its package's name, so no two builds are mixed.
 */
public final class Extensions extends AbstractFunction1<SparkSessionExtensions, BoxedUnit> {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    Registration.register(extensions);
    return BoxedUnit.UNIT;
  }
}
