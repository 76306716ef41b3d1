package sparknode.binding_BUILD;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** What a class file refers to, by section 4.4 of the JVM's specification. */
final class ConstantPool {
  private static final int TEXT = 1;
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;

  /** By tag, the bytes of an entry. One of 8 takes two places in the pool. */
  private static final int[] SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4};

  /** A field or a method. */
  static final class Member {
    final String owner;
    final String name;
    final String descriptor;

    Member(String owner, String name, String descriptor) {
      this.owner = owner;
      this.name = name;
      this.descriptor = descriptor;
    }
  }

  private final int[] tags;
  private final String[] texts;

  /** An entry's bytes. Of two indexes, the first is in the upper half. */
  private final int[] values;

  ConstantPool(InputStream classFile) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(classFile));
    in.readLong(); // The magic number and the version.
    int count = in.readUnsignedShort();
    tags = new int[count];
    texts = new String[count];
    values = new int[count];
    for (int index = 1; index < count; index += SIZES[tags[index]] == 8 ? 2 : 1) {
      tags[index] = in.readUnsignedByte();
      if (tags[index] == TEXT) texts[index] = in.readUTF();
      for (int left = SIZES[tags[index]]; left > 0; left--) {
        values[index] = values[index] << 8 | in.readUnsignedByte();
      }
    }
  }

  List<String> classes() {
    List<String> names = new ArrayList<>();
    for (int index = 1; index < tags.length; index++) {
      if (tags[index] == CLASS) names.add(className(index));
    }
    return names;
  }

  List<Member> members() {
    List<Member> members = new ArrayList<>();
    for (int index = 1; index < tags.length; index++) {
      if (tags[index] < FIELD || tags[index] > INTERFACE_METHOD) continue;
      int nameAndType = values[values[index] & 0xffff];
      String owner = className(values[index] >>> 16);
      members.add(new Member(owner, texts[nameAndType >>> 16], texts[nameAndType & 0xffff]));
    }
    return members;
  }

  private String className(int index) {
    return texts[values[index]].replace('/', '.');
  }
}
