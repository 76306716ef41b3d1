package org.apache.spark.sql.sparknode_BUILD

import java.io.{ByteArrayOutputStream, DataOutputStream}
import java.nio.channels.Channels
import java.nio.charset.StandardCharsets.UTF_8

import org.apache.arrow.vector.ipc.WriteChannel
import org.apache.arrow.vector.ipc.message.MessageSerializer
import org.apache.arrow.vector.types.pojo.{Field, Schema}
import org.apache.spark.JobArtifactSet
import org.apache.spark.api.python.{ChainedPythonFunctions, PythonFunction}
import org.apache.spark.sql.execution.SparkPlan
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.types.DataType

import Family.Converters._

/** One result column: its functions, innermost first, and the offsets of its arguments. */
private final case class WorkerCall(functions: Seq[PythonFunction], offsets: Seq[Int])

/** A batch ends once it has reached either. */
private final case class BatchLimits(rows: Int, bytes: Long)

/** All that each task of an operator needs to talk to a worker. It is made on the driver. */
private final class WorkerTask(
    @transient private val plan: SparkPlan,
    val evalType: Int,
    calls: Seq[WorkerCall],
    @transient private val inputFields: Seq[Field],
    val resultTypes: Seq[DataType],
    moreSettings: Map[String, String] = Map.empty
) extends Serializable {
  val metrics: Map[String, SQLMetric] = plan.metrics
  val isLarge: Boolean = plan.conf.arrowUseLargeVarTypes
  val artifactsId: Option[String] = JobArtifactSet.getCurrentJobArtifactState.map(_.uuid)

  /** Set if Spark is to gather what the worker logs. */
  val loggingSession: Option[String] =
    Some(plan.session.sessionUUID).filter(_ => setting(WorkerTask.Logging).exists(_.toBoolean))

  val settings: Map[String, String] = moreSettings ++ Map(
    SQLConf.SESSION_LOCAL_TIMEZONE.key -> plan.conf.sessionLocalTimeZone,
    SQLConf.ARROW_EXECUTION_USE_LARGE_VAR_TYPES.key -> isLarge.toString,
    Settings.Operator -> "true"
  )

  val limits: BatchLimits = {
    def within(ours: Long, users: Long): Long = if (users > 0) math.min(ours, users) else ours
    BatchLimits(
      within(WorkerTask.MaxRows, plan.conf.arrowMaxRecordsPerBatch.toLong).toInt,
      within(WorkerTask.MaxBytes, Family.maxBytesPerBatch(plan.conf))
    )
  }

  val schemaMessage: Array[Byte] = {
    val bytes = new ByteArrayOutputStream
    val schema = new Schema(inputFields.asJava)
    MessageSerializer.serialize(new WriteChannel(Channels.newChannel(bytes)), schema)
    bytes.toByteArray
  }

  def functions: Seq[ChainedPythonFunctions] = calls.map(it => ChainedPythonFunctions(it.functions))
  def offsets: Array[Array[Int]] = calls.map(_.offsets.toArray).toArray

  /** The end of the header, which Spark's runner leaves to us. */
  def writeCalls(out: DataOutputStream): Unit = {
    def writeBlob(bytes: Array[Byte]): Unit = {
      out.writeInt(bytes.length)
      out.write(bytes)
    }
    if (!Line.runnerWritesSettings) {
      out.writeInt(settings.size)
      for ((key, value) <- settings; text <- Seq(key, value)) writeBlob(text.getBytes(UTF_8))
    }
    if (Line.hasProfilerFlag) out.writeBoolean(false)
    out.writeInt(calls.length)
    for (call <- calls) {
      out.writeInt(call.offsets.length)
      for (offset <- call.offsets) {
        out.writeInt(offset)
        if (Family.hasNameFlags) out.writeBoolean(false)
      }
      out.writeInt(call.functions.length)
      for (function <- call.functions) writeBlob(function.command.toArray)
      if (Line.hasResultIds) out.writeLong(0L)
    }
  }

  private def setting(key: String): Option[String] = plan.conf.getAllConfs.get(key)
}

private object WorkerTask {
  private val Logging = "spark.sql.pyspark.worker.logging.enabled"
  private val MaxRows = 1L << 20
  private val MaxBytes = 4L << 20
}
