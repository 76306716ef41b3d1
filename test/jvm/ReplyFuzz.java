package org.apache.spark.sql.sparknode_BUILD;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.types.*;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Damages replies, and reads every value of those that the operator accepts. A read outside a
 * buffer throws, since each reader is new and so has buffers of just the size that it checked.
 */
public final class ReplyFuzz {
  private static final int[] EDGES = {0, 1, -1, 7, 8, 255, 1 << 28, 1 << 30, 0x7fffffef, 1 << 31};
  private static final int MOST_VOIDS = 10_000;

  /** Takes a file with a type, a flag for large offsets and a reply on each line; rounds; a seed. */
  public static void main(String[] args) throws Exception {
    Random random = new Random(Long.parseLong(args[2]));
    int accepted = 0;
    int refused = 0;
    for (String line : Files.readAllLines(Paths.get(args[0]))) {
      String[] parts = line.split("\t");
      DataType type = DataType.fromJson(parts[0]);
      boolean isLarge = Boolean.parseBoolean(parts[1]);
      byte[] sound = Base64.getDecoder().decode(parts[2]);
      read(type, isLarge, sound);
      for (int round = Integer.parseInt(args[1]); round > 0; round--) {
        byte[] damaged = damage(sound, random);
        try {
          read(type, isLarge, damaged);
          accepted++;
        } catch (Throwable error) {
          // Spark itself refuses a decimal with too many digits.
          boolean isRefusal = error instanceof EOFException || error instanceof ArithmeticException;
          if (isRefusal || error.toString().contains("[ERR_PROTOCOL]")) refused++;
          else throw new AssertionError(type + " " + Arrays.toString(damaged), error);
        }
      }
    }
    System.out.printf("{\"accepted\": %d, \"refused\": %d}%n", accepted, refused);
  }

  private static byte[] damage(byte[] sound, Random random) {
    ByteBuffer bytes = ByteBuffer.wrap(sound.clone()).order(ByteOrder.LITTLE_ENDIAN);
    for (int left = 1 + random.nextInt(3); left > 0; left--) {
      int word = 4 + 4 * random.nextInt(sound.length / 4 - 1);
      switch (random.nextInt(4)) {
        case 0 -> bytes.put(word + random.nextInt(4), (byte) random.nextInt());
        case 1 -> bytes.putInt(word, EDGES[random.nextInt(EDGES.length)]);
        case 2 -> bytes.putInt(word, bytes.getInt(word) + random.nextInt(17) - 8);
        default -> bytes.putInt(word, bytes.getInt(4 * random.nextInt(sound.length / 4)));
      }
    }
    int length = random.nextInt(20) == 0 ? random.nextInt(sound.length) : sound.length;
    return Arrays.copyOf(bytes.array(), length);
  }

  private static void read(DataType type, boolean isLarge, byte[] reply) {
    var types = scala.jdk.javaapi.CollectionConverters.asScala(List.of(type)).toList();
    ReplyReader reader = new ReplyReader(types, isLarge, (key, amount) -> null);
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(reply));
    Ending ending = new Ending(() -> null, () -> new EOFException(), () -> null);
    for (Reply next; (next = reader.next(in, ending)) != null; ) {
      if (next instanceof Reply.Rows rows) readValues(reader.columns()[0], 0, rows.count());
    }
  }

  private static void readValues(ColumnVector column, int start, int count) {
    if (start < 0 || count < 0) throw new AssertionError("a range is negative");
    if (column.dataType() instanceof NullType) count = Math.min(count, MOST_VOIDS);
    for (int row = start; row < start + count; row++) {
      if (!column.isNullAt(row)) readValue(column, row);
    }
  }

  private static void readValue(ColumnVector column, int row) {
    DataType type = column.dataType();
    if (type instanceof StructType struct) {
      for (int field = 0; field < struct.size(); field++) {
        readValues(column.getChild(field), row, 1);
      }
    } else if (type instanceof ArrayType) {
      readElements(column.getArray(row));
    } else if (type instanceof MapType) {
      readElements((ColumnarArray) column.getMap(row).keyArray());
      readElements((ColumnarArray) column.getMap(row).valueArray());
    } else if (type instanceof StringType) {
      UTF8String text = column.getUTF8String(row);
      long start = text.getBaseOffset() - Platform.BYTE_ARRAY_OFFSET;
      int room = ((byte[]) text.getBaseObject()).length;
      java.util.Objects.checkFromIndexSize(start, text.numBytes(), room);
    } else if (type instanceof VariantType) {
      readValues(column.getChild(0), row, 1);
      readValues(column.getChild(1), row, 1);
    } else {
      new ColumnarArray(column, row, 1).get(0, type);
    }
  }

  private static void readElements(ColumnarArray array) {
    try {
      var data = ColumnarArray.class.getDeclaredField("data");
      var offset = ColumnarArray.class.getDeclaredField("offset");
      data.setAccessible(true);
      offset.setAccessible(true);
      readValues((ColumnVector) data.get(array), offset.getInt(array), array.numElements());
    } catch (ReflectiveOperationException error) {
      throw new AssertionError(error);
    }
  }
}
