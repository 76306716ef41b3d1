package sparknode.binding_BUILD;

import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.streaming.StreamingQuery;

/**
 * The function of a foreachBatch sink. It holds each batch until a TypeScript job has fetched and
 * finished it. The JVM never calls the job, so that needs no port, and stop() can end the wait.
 */
public final class BatchExchange implements VoidFunction2<Object, Long> {
  private static final long serialVersionUID = 1L;
  private static final long POLL_MILLISECONDS = 100;

  private final transient BlockingQueue<Batch> waiting = new LinkedBlockingQueue<>();

  /** Runs on the query's thread. */
  @Override
  public void call(Object dataset, Long id) throws InterruptedException {
    Batch batch = new Batch(dataset, id);
    waiting.add(batch);
    try {
      batch.finished.await();
    } finally {
      waiting.remove(batch);
      batch.released.countDown();
    }
    if (batch.failure != null) throw new RuntimeException(batch.failure);
  }

  /** Gives null once the query has ended. */
  public Batch next(StreamingQuery query) throws InterruptedException {
    while (query.isActive()) {
      Batch batch = waiting.poll(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
      if (batch != null) return batch;
    }
    return null;
  }

  public static final class Batch {
    private final Object dataset;
    private final long id;
    private final SparkContext context = SparkContext$.MODULE$.getActive().get();
    private final Properties properties = (Properties) context.getLocalProperties().clone();
    private final CountDownLatch finished = new CountDownLatch(1);
    private final CountDownLatch released = new CountDownLatch(1);
    private volatile String failure;

    private Batch(Object dataset, long id) {
      this.dataset = dataset;
      this.id = id;
    }

    public Object dataset() {
      return dataset;
    }

    public long id() {
      return id;
    }

    /** Makes the calling thread's jobs the query's: in its job group, and under it in the UI. */
    public void adoptThread() {
      context.setLocalProperties((Properties) properties.clone());
    }

    /** With null, Spark commits the batch. */
    public void finish(String failure) {
      this.failure = failure;
      finished.countDown();
    }

    /** Waits until the query lets go of the batch. Gives false if it did so unfinished. */
    public boolean awaitRelease() throws InterruptedException {
      released.await();
      return finished.getCount() == 0;
    }
  }
}
